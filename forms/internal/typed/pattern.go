package typed

import (
	"regexp"
	"sync"
)

// Pattern compiles on first use. Compiling them all at the start would be a fifth of a short command's time.
func Pattern(source string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(source) })
}
