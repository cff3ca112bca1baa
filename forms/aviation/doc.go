// Package aviation holds the computed help for an airport incident: it decodes
// 406 MHz beacon IDs ([DecodeBeacon]), reads flight plans and writes alerting
// messages ([ParseMessage], [ComposeALR]), and bounds where a 121.5 MHz signal
// can be coming from ([Locate]).
//
// Nothing here touches a disk, a network or a clock. Errors name the part at
// fault and can be shown to a person as they are.
package aviation
