package kit

import (
	"image/color"
	"slices"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/canvas"
	"fyne.io/fyne/v2/container"
)

// Dialog is a question over the screen. Escape closes it.
type Dialog struct {
	// Body holds what is between the title and the buttons.
	Body    *fyne.Container
	OnClose func()
	// IsMenu is for the owner to set on a dialog that holds nothing which closing it would lose.
	IsMenu  bool
	under   fyne.Focusable
	kit     *Kit
	overlay *fyne.Container
	problem *Text
}

// Dialog is the top one, or nil.
func (k *Kit) Dialog() *Dialog {
	if len(k.dialogs) == 0 {
		return nil
	}
	return k.dialogs[len(k.dialogs)-1]
}

// Ask opens a dialog, with the cursor in its first field or else on its first button.
// The last button closes it, and has the label dismiss.
func (k *Kit) Ask(title string, body []fyne.CanvasObject, dismiss string, buttons ...fyne.CanvasObject) *Dialog {
	d := &Dialog{kit: k, Body: Column(12, body...), problem: Strong("").In(Bad)}
	d.under = k.Canvas.Focused()
	k.Canvas.Unfocus()
	head := Inset(20, 12, Title(title))
	foot := Inset(20, 16, d.problem, Flow(append(slices.Clone(buttons), k.Button(dismiss, d.Close))...))
	content := Inset(20, 4, d.Body)
	panel := NewPanel(Paper, Outline)
	panel.corner = 2 * radius
	card := container.New(backed{}, panel, Frame(head, NewPage(content), foot))
	d.overlay = container.New(centred{head, content, foot}, canvas.NewRectangle(color.NRGBA{A: 0x90}), card)
	k.dialogs = append(k.dialogs, d)
	k.Canvas.Overlays().Add(d.overlay)
	d.overlay.Resize(k.Canvas.Size())
	Relayout(d.overlay)
	k.Focus(d.overlay)
	return d
}

// Root is all that the dialog shows.
func (d *Dialog) Root() fyne.CanvasObject { return d.overlay }

// Refuse says why the dialog stays open. What was typed in it is kept.
func (d *Dialog) Refuse(why string) {
	d.problem.Set(why).In(Bad)
	Relayout(d.overlay)
}

// Wait says what the dialog is waiting for.
func (d *Dialog) Wait(on string) {
	d.problem.Set(on).In(Soft)
	Relayout(d.overlay)
}

// Open reports whether it is still on the screen.
func (d *Dialog) Open() bool { return slices.Contains(d.kit.dialogs, d) }

// Close closes the dialog and any over it.
func (d *Dialog) Close() {
	k := d.kit
	i := slices.Index(k.dialogs, d)
	if i < 0 {
		return
	}
	closing := slices.Clone(k.dialogs[i:])
	k.dialogs = k.dialogs[:i]
	k.Canvas.Unfocus()
	k.Disturb()
	k.Canvas.Overlays().Remove(d.overlay)
	k.Canvas.Refresh(k.Canvas.Content())
	k.Return(d.under)
	for _, closed := range closing {
		if closed.OnClose != nil {
			closed.OnClose()
		}
	}
}

// CloseAll closes every dialog.
func (k *Kit) CloseAll() {
	if len(k.dialogs) > 0 {
		k.dialogs[0].Close()
	}
}

// centred sizes a dialog's card to its parts, within the window.
type centred []fyne.CanvasObject

func (parts centred) Layout(objects []fyne.CanvasObject, size fyne.Size) {
	const widest, margin = 700, 12
	objects[0].Resize(size)
	card, width := objects[1], min(widest, size.Width-2*margin)
	card.Resize(fyne.NewSize(width, max(card.Size().Height, Target)))
	height := float32(0)
	for _, part := range parts {
		height += part.MinSize().Height
	}
	height = min(height, size.Height-2*margin)
	card.Resize(fyne.NewSize(width, height))
	// High on the screen, a tablet's keyboard does not cover it.
	card.Move(fyne.NewPos(float32(int(size.Width-width)/2), float32(int(size.Height-height)/4)))
}

func (centred) MinSize([]fyne.CanvasObject) fyne.Size { return fyne.Size{} }
