package procedure_test

import (
	"strings"
	"testing"

	"watchbook/forms/procedure"
)

func (in *incident) list(id string) procedure.List {
	state := in.state()
	for _, list := range append(state.Lists, state.StandDown) {
		if list.ID == id {
			return list
		}
	}
	return procedure.List{}
}

// calls lists the posts that a list's own caller has yet to call.
func (in *incident) calls(list string) string {
	var posts []string
	for _, row := range in.list(list).Due() {
		posts = append(posts, row.Post)
	}
	return strings.Join(posts, " ")
}

// cascade writes each post that is still due as "caller>post".
func (in *incident) cascade(list string) string {
	var posts []string
	for _, row := range in.list(list).Rows {
		if row.Due {
			posts = append(posts, strings.TrimPrefix(row.Caller+">"+row.Post, ">"))
		}
	}
	return strings.Join(posts, " ")
}

const supervisor = "supervisor"

func threat(t *testing.T) *incident { return open(t, "bomb-threat", utc("2026-03-02 10:00")) }

func TestTheListsAreThoseOfTheProcedures(t *testing.T) {
	const upper = "c-os c-os>adg-atm adg-atm>dgca adg-atm>ddgca c-os>pro soo-t soo-t>c-td soo-t>c-te"
	want(t, "not yet assessed", threat(t).cascade(supervisor), "avseco c-os")
	want(t, "told by another unit", threat(t).set("first_to_hear=another-unit").declare("amber").cascade(supervisor), "c-os")
	want(t, "RED", threat(t).declare("red").cascade(supervisor), "avseco "+upper+" acs-anc acs-anc>adg-aps acs-anc>adg-fs acs-anc>adg-es acs-anc>c-om")

	sar := open(t, "sar", utc("2026-03-02 10:00"))
	want(t, "lists with no phase", len(sar.state().Lists), 0)
	want(t, "a phase entered directly", sar.declare("detresfa").cascade(supervisor), upper)
	want(t, "flight services", sar.cascade("flight-services"), "gfs mrcc marine-police police-ccc operator acs-anc hko")

	outage := open(t, "radio-outage", utc("2026-03-02 10:00"))
	want(t, "notify", outage.calls("notify"), "executive-council alcom-j6 state-manager")
	want(t, "a cyber-attack", outage.set("compromise=suspected").calls("response"), "operations-manager system-manager technologist security-officer security-team")
}

func TestOnwardCallsFallToWhoeverCouldNotGetThrough(t *testing.T) {
	for _, outcome := range []procedure.Outcome{procedure.NoAnswer, procedure.Busy, procedure.LeftMessage} {
		in := open(t, "sar", utc("2026-03-02 10:00")).declare("incerfa").stamp(supervisor, procedure.Reached, "soo-t", "c-td", "c-te")
		in.stamp(supervisor, outcome, "c-os")
		want(t, string(outcome), in.cascade(supervisor), "c-os adg-atm adg-atm>dgca adg-atm>ddgca pro")
		in.stamp(supervisor, outcome, "adg-atm")
		want(t, "two in a line", in.calls(supervisor), "c-os adg-atm dgca ddgca pro")
		in.stamp(supervisor, procedure.Reached, "c-os")
		want(t, "reached after all", in.cascade(supervisor), "c-os>adg-atm c-os>dgca c-os>ddgca c-os>pro")
		want(t, "attempts kept", len(in.list(supervisor).Rows[0].Attempts), 2)
	}
}

func TestAFaxDoesNotReplaceACall(t *testing.T) {
	want(t, "calls", threat(t).stamp(supervisor, procedure.Faxed, "c-os").calls(supervisor), "avseco c-os")
}

func TestAGraverStageAddsPostsAndLosesNothing(t *testing.T) {
	in := threat(t).stamp(supervisor, procedure.Reached, "avseco", "c-os")
	want(t, "GREEN", in.declare("green").calls(supervisor), "")
	want(t, "AMBER", in.declare("amber").calls(supervisor), "c-os")
	want(t, "its first stamp stands", in.list(supervisor).Rows[1].Done != nil, true)
	in.stamp(supervisor, procedure.NotNeeded, "c-os")
	want(t, "RED opens what was not needed at AMBER", in.declare("red").calls(supervisor), "c-os soo-t acs-anc")
	in.stamp(supervisor, procedure.Reached, "c-os", "soo-t")
	want(t, "back at AMBER", in.declare("amber").calls(supervisor), "")
	want(t, "rows that stay in view", len(in.list(supervisor).Rows), 3)
}

func TestAPostCanBeLeftOutAtGreenAlone(t *testing.T) {
	in := threat(t)
	in.team.Skips = func(post, _ string) bool { return post == "c-os" }
	want(t, "GREEN", in.declare("green").calls(supervisor), "avseco")
	want(t, "AMBER", in.declare("amber").calls(supervisor), "avseco c-os")
}

func TestTheStandDownListIsEveryoneWhoHeard(t *testing.T) {
	const list = procedure.StandDownList
	in := threat(t).stamp(supervisor, procedure.Reached, "avseco").stamp("", procedure.Faxed, "aocc").declare("red")
	in.stamp(supervisor, procedure.LeftMessage, "c-os").stamp(supervisor, procedure.NoAnswer, "soo-t").stamp(supervisor, procedure.NotNeeded, "acs-anc")
	in.declare("green").declare("stood-down")
	want(t, "alerting goes on", in.calls(supervisor), "")
	want(t, "to tell", in.calls(list), "avseco aocc c-os")
	in.stamp(list, procedure.Reached, "avseco").stamp(list, procedure.Faxed, "aocc").stamp(list, procedure.LeftMessage, "c-os")
	want(t, "a message left is not enough", in.calls(list), "c-os")

	want(t, "the stand-down is called off", in.declare("green").calls(supervisor), "avseco c-os")
	in.stamp(supervisor, procedure.Reached, "avseco")
	want(t, "to tell a second time", in.declare("stood-down").calls(list), "avseco c-os")
}

func TestTheAirportRadioTellsTheSameThreeAtEachTurn(t *testing.T) {
	three := []string{"maintenance-team", "system-owner", "iac"}
	in := open(t, "tmr-contingency", utc("2026-03-02 10:00"))
	want(t, "at detection", in.calls("frt"), "contractor "+strings.Join(three, " "))
	in.stamp("frt", procedure.Reached, three...)
	want(t, "with the estimate", in.declare("estimated").calls("frt"), strings.Join(three, " "))
	want(t, "at restoration", in.declare("restored").calls(procedure.StandDownList), strings.Join(three, " "))
}
