// The pages are written to a buffer, which is faster than html/template.
package main

import (
	"bytes"
	"database/sql"
	"html"
	"log"
	"net/http"
	"os"
	"sort"
	"strconv"

	_ "github.com/mattn/go-sqlite3"
)

type note struct {
	id   int
	body string
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func send(w http.ResponseWriter, page []byte) {
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.Write(page)
}

func main() {
	db := must(sql.Open("sqlite3", os.Getenv("DB")+"?_journal_mode=WAL"))
	db.SetMaxIdleConns(32)
	query := must(db.Prepare("select id, body from notes"))

	http.HandleFunc("/hello", func(w http.ResponseWriter, r *http.Request) {
		name := html.EscapeString(r.URL.Query().Get("name"))
		send(w, []byte("<!doctype html><title>Hello</title><h1>Hello, "+name+"!</h1>\n"))
	})
	http.HandleFunc("/notes", func(w http.ResponseWriter, r *http.Request) {
		rows := must(query.Query())
		defer rows.Close()
		notes := make([]note, 0, 16)
		for rows.Next() {
			var n note
			must(0, rows.Scan(&n.id, &n.body))
			notes = append(notes, n)
		}
		sort.Slice(notes, func(a, b int) bool { return notes[a].body < notes[b].body })
		page := bytes.NewBuffer(make([]byte, 0, 2048))
		page.WriteString("<!doctype html><title>Notes</title><table>")
		for _, n := range notes {
			page.WriteString("<tr><td>" + strconv.Itoa(n.id) + "</td><td>" + html.EscapeString(n.body) + "</td></tr>")
		}
		page.WriteString("</table>\n")
		send(w, page.Bytes())
	})
	log.Fatal(http.ListenAndServe("127.0.0.1:"+os.Getenv("PORT"), nil))
}
