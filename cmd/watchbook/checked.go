//go:build !release

package main

const release = false
