id: elt-analysis
title: ELT signal analysis
code: EA
landscape: true
zone: utc
single: true
focus: reports
aid: elt-region
sections:
  - title: Aircraft reports
    help: Ask each aircraft when, where and at what level it first and last heard the signal.
    fields:
      - id: reports
        label: Reports
        kind: table
        lines: 8
        required: true
        fact: reports
        columns:
          - {id: callsign, label: Call sign, width: 4, required: true}
          - {id: first_time, label: First heard (UTC), kind: time, looks: back, width: 6}
          - {id: first_position, label: First position, kind: position, width: 5, hint: 2218N11355E}
          - {id: first_altitude, label: First level, kind: altitude, width: 5, hint: FL330}
          - {id: last_time, label: Last heard (UTC), kind: time, looks: back, width: 6}
          - {id: last_position, label: Last position, kind: position, width: 5, hint: 2218N11355E}
          - {id: last_altitude, label: Last level, kind: altitude, width: 5, hint: FL330}
          - {id: remarks, label: Remarks, width: 7}
  - title: The signal
    fields:
      - id: frequency
        label: Frequency
        kind: choice
        other: true
        width: 7
        fact: frequency
        choices:
          - {id: "121-5", label: 121.5 MHz}
          - {id: "243", label: 243 MHz}
          - {id: "406", label: 406 MHz}
      - {id: beacon_id, label: Beacon ID (406 MHz), kind: beacon-id, width: 5, fact: beacon_id}
      - id: beacon_site
        label: Where the beacon is
        kind: choice
        width: 7
        choices:
          - {id: sea, label: At sea}
          - {id: unknown, label: Land or not known}
      - id: beacon_height
        label: Highest ground assumed
        kind: altitude
        width: 3
        hint: 3,000 ft if left blank
        fact: highest_ground
      - {id: margin, label: Margin (NM), kind: number, width: 2, hint: 5 if left blank}
      - {id: completed_by, label: Completed by, kind: sign-off, default: person, required: true}
