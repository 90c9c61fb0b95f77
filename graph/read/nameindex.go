package read

import "strconv"

// nameIndex finds a node by its name. Large files number their nodes, and for those an
// array stays in the processor's cache where a map would not, which keeps reading linear.
type nameIndex struct {
	byNumber []int32 // the index plus 1
	byText   map[string]int
}

// smallNumber is for names that are a small number in its usual spelling.
func smallNumber(name string) (int, bool) {
	if len(name) > 7 || !isWhole(name) || name[0] == '0' && len(name) > 1 {
		return 0, false
	}
	number, _ := strconv.Atoi(name)
	return number, number <= maxNodes
}

func (x *nameIndex) find(name string) (index int, ok bool) {
	number, isNumber := smallNumber(name)
	switch {
	case !isNumber:
		index, ok = x.byText[name]
	case number < len(x.byNumber) && x.byNumber[number] > 0:
		index, ok = int(x.byNumber[number])-1, true
	}
	return index, ok
}

func (x *nameIndex) add(name string, index int) {
	number, isNumber := smallNumber(name)
	if !isNumber {
		if x.byText == nil {
			x.byText = map[string]int{}
		}
		x.byText[name] = index
		return
	}
	if number >= len(x.byNumber) {
		x.byNumber = append(x.byNumber, make([]int32, number+1-len(x.byNumber))...)
	}
	x.byNumber[number] = int32(index) + 1
}
