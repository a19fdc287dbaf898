-- Each file here runs once, before the server starts. To change the table, add 002_….sql.
create table notes (
  body text not null,
  written_at text not null
);
