create table signups (
  email text primary key,
  name text not null,
  joined_at text not null
);
