# Three forms of the Incident Command System, with the boxes of FEMA's ICS 213,
# 214 and 205A in Watchbook's own layout. The pack is YAML alone, so it is a
# good one to copy as the start of your own.
format: 1
id: ics
title: Incident Command System
