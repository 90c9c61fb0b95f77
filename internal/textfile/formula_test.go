package textfile

import "testing"

func TestFormulasAreDefusedAndRestored(t *testing.T) {
	for cell, want := range map[string]string{
		"=1+1": "'=1+1", " @SUM(A1)": "' @SUM(A1)", "+47": "'+47", "-1+2": "'-1+2", "-inf": "'-inf", "＝A1": "'＝A1", "'=1": "''=1",
		"-1.5": "-1.5", "'s-Hertogenbosch": "'s-Hertogenbosch", "a=b": "a=b", "": "",
	} {
		if got := Defuse(cell); got != want || Undefuse(got) != cell {
			t.Errorf("%q became %q and then %q; want %q", cell, got, Undefuse(got), want)
		}
	}
}
