package ui

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"fyne.io/fyne/v2"

	"watchbook/app/ui/internal/kit"
)

// ownWords lists the texts that the source gives to tr.
func ownWords(t *testing.T) (texts []string) {
	here, _ := filepath.Glob("*.go")
	below, _ := filepath.Glob("internal/kit/*.go")
	for _, name := range append(here, below...) {
		file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
		must(t, err)
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			if !ok {
				continue
			}
			if name, ok := call.Fun.(*ast.Ident); ok && strings.EqualFold(name.Name, "tr") {
				text, err := strconv.Unquote(call.Args[0].(*ast.BasicLit).Value)
				must(t, err)
				texts = append(texts, text)
			}
		}
	}
	return texts
}

func TestEveryTextOfTheWindowHasATranslationWithTheSameBlanks(t *testing.T) {
	content, err := os.ReadFile("internal/kit/translations/zh-Hant.json")
	must(t, err)
	var chinese map[string]string
	must(t, json.Unmarshal(content, &chinese))
	texts := ownWords(t)
	if len(texts) < 400 {
		t.Fatalf("only %d texts were found", len(texts))
	}
	blanks := func(text string) []string { return regexp.MustCompile(`%[sd]`).FindAllString(text, -1) }
	for _, text := range texts {
		if chinese[text] == "" || !slices.Equal(blanks(text), blanks(chinese[text])) {
			t.Errorf("%q is translated as %q", text, chinese[text])
		}
	}
}

func TestTheLanguageChangesAtOnceAndIsKept(t *testing.T) {
	defer kit.Speak(kit.English)
	dir := t.TempDir()
	u := launchIn(t, dir)
	u.tap("Try a sample exercise", "menu", "Set-up", "繁體中文")
	u.press(fyne.KeyEscape)
	u.sees("期限", "尚餘 2 分 00 秒", "未配對；只在此工作站")
	u.quit()
	kit.Speak(kit.English)
	u = launchIn(t, dir)
	u.sees("2026年3月10日")
	u.wait(time.Minute)
	u.tap("炸彈恐嚇", "低沉")
	u.sees("炸彈在哪裡？", "通報 AVSECO")
	if got := u.incident().Records[0].Answers.First("voice").Text; got != "deep" {
		t.Errorf("the choice was saved as %q", got)
	}
}
