package catalog

var aggregation = []Entry{}
