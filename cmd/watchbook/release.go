//go:build release

package main

// release turns Fyne's checks of its thread off.
const release = true
