package catalog

var spanners = []Entry{}
