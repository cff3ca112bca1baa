package kit

import "fmt"

func Tr(format string, args ...any) string { return fmt.Sprintf(format, args...) }

func Said(text string) string { return text }
