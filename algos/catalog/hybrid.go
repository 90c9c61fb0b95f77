package catalog

var hybrid = []Entry{}
