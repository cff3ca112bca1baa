package cli

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"watchbook/forms"
	"watchbook/forms/aviation"
	"watchbook/forms/value"
)

const longestDecodeInput = 256 << 10

func (c *call) decodeCommand() *cobra.Command {
	return group("decode", "Show how a typed value is read; - reads standard input",
		c.decodeTimeCommand(),
		c.decoder("position", "Read a position, such as 2218N11355E", c.decodePosition),
		c.decoder("altitude", "Read a level, such as FL330 or 4500 ft", c.decodeAltitude),
		c.decoder("beacon", "Decode a 406 MHz beacon's ID or message", c.decodeBeacon),
		c.decoder("ats", "Read a flight plan (FPL) or an alerting message (ALR)", c.decodeATS),
	)
}

func (c *call) decoder(kind, about string, decode func(text string) error) *cobra.Command {
	return plain(kind+" TEXT", about, cobra.MinimumNArgs(1), func(_ context.Context, args []string) error {
		text := strings.Join(args, " ")
		if text == "-" {
			data, err := c.read("-", longestDecodeInput)
			if err == nil {
				text, err = forms.DecodeText(data)
			}
			if err != nil {
				return err
			}
		}
		return decode(strings.TrimSpace(text))
	})
}

func (c *call) decodeTimeCommand() *cobra.Command {
	var zoneName, nowText string
	command := c.decoder("time", "Read a time, such as 1430, -5 or 010130Z JAN 26", func(text string) (err error) {
		now, zone := time.Now(), time.Local
		if zoneName != "" {
			if zone, err = time.LoadLocation(zoneName); err != nil {
				return usagef("--zone %q is no zone: use a name such as Asia/Hong_Kong", zoneName)
			}
		}
		if nowText != "" {
			if now, err = time.Parse(time.RFC3339, nowText); err != nil {
				return usagef("--now %q is not a time such as 2026-01-01T01:30:00Z", nowText)
			}
		}
		at, err := value.ParseTime(text, value.TimeContext{Now: now, Local: zone})
		if err != nil {
			return err
		}
		return report(c, struct {
			UTC   time.Time `json:"utc"`
			DTG   string    `json:"dtg"`
			Local time.Time `json:"local"`
		}{at.UTC(), value.DTG(at), at.In(zone)}, func(line lineFunc) { line("%s = %s", value.DTG(at), value.Local(at.In(zone))) })
	})
	command.Flags().StringVar(&zoneName, "zone", "", "the local zone's `name` (default: this machine's)")
	command.Flags().StringVar(&nowText, "now", "", "the present `time`, in RFC 3339")
	return command
}

func (c *call) decodePosition(text string) error {
	p, err := value.ParsePosition(text)
	if err != nil {
		return err
	}
	return report(c, struct {
		Lat float64 `json:"lat"`
		Lon float64 `json:"lon"`
	}{p.Lat, p.Lon}, func(line lineFunc) { line("%s = %.6f, %.6f", p, p.Lat, p.Lon) })
}

func (c *call) decodeAltitude(text string) error {
	a, err := value.ParseAltitude(text)
	if err != nil {
		return err
	}
	return report(c, struct {
		Feet float64 `json:"feet"`
	}{a.Feet}, func(line lineFunc) { line("%s", a) })
}

func (c *call) decodeBeacon(text string) error {
	beacon, err := aviation.DecodeBeacon(text)
	if err != nil {
		return err
	}
	for _, warning := range beacon.Warnings {
		if c.asJSON {
			c.say("warning: %s", warning)
		}
	}
	return report(c, beacon, func(line lineFunc) { line("%s: %s", beacon.HexID, beacon) })
}

func (c *call) decodeATS(text string) error {
	m, err := aviation.ParseMessage(text)
	if err != nil {
		return err
	}
	persons := ""
	if m.Persons != nil {
		persons = fmt.Sprint(*m.Persons)
	}
	return report(c, m, func(line lineFunc) {
		for _, item := range [][2]string{
			{"Message", strings.TrimSpace(m.Type + " " + m.Phase)}, {"Emergency", m.Nature}, {"Flight", m.Flight}, {"Aircraft", m.Aircraft()},
			{"Registration", m.Registration}, {"Operator", m.Operator}, {"From", m.From()}, {"Time there", m.DepartureTime}, {"To", m.To()},
			{"Route", m.Route}, {"Endurance", m.Endurance}, {"Persons", persons}, {"Markings", m.Markings}, {"Survival gear", m.SurvivalGear()},
			{"Last contact", m.Search.Time}, {"Last position", m.Search.Position},
		} {
			if item[1] != "" {
				line("%s\t%s", item[0], item[1])
			}
		}
	})
}
