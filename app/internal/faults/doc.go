// Package faults has only tests. They kill, starve and damage a station, in real
// processes where it matters, and check that nothing acknowledged is lost.
package faults
