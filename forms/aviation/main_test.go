package aviation_test

import (
	"testing"

	"watchbook/forms/internal/parsetest"
)

var wantRefusal = parsetest.WantRefusal

func TestMain(m *testing.M) { parsetest.Main(m) }
