package forms

import (
	"fmt"
	"image"
	"strings"
)

// SignaturePart is the part of every sign-off that may hold a drawn signature.
const SignaturePart = "signature"

// A signature is drawn on a pad of this size, with y running down.
const (
	SignatureWidth  = 600
	SignatureHeight = 200
)

var signatureField = Field{ID: SignaturePart, Label: "Signature", Kind: Text}

// Signature is a drawn signature: a list of pen strokes.
type Signature [][]image.Point

// ParseSignature reads what String wrote. It leaves out whatever is not a point on the pad.
func ParseSignature(text string) Signature {
	pad := image.Rect(0, 0, SignatureWidth+1, SignatureHeight+1)
	var signature Signature
	for strokeText := range strings.SplitSeq(text, ";") {
		var stroke []image.Point
		for pointText := range strings.FieldsSeq(strokeText) {
			var p image.Point
			if _, err := fmt.Sscanf(pointText, "%d,%d", &p.X, &p.Y); err == nil && p.In(pad) {
				stroke = append(stroke, p)
			}
		}
		if len(stroke) > 0 {
			signature = append(signature, stroke)
		}
	}
	return signature
}

// String writes the strokes as "x,y x,y;x,y x,y".
func (s Signature) String() string {
	strokes := make([]string, len(s))
	for i, stroke := range s {
		points := make([]string, len(stroke))
		for j, p := range stroke {
			points[j] = fmt.Sprintf("%d,%d", p.X, p.Y)
		}
		strokes[i] = strings.Join(points, " ")
	}
	return strings.Join(strokes, ";")
}
