id: epirb-to-mrcc
title: Beacon signal report to MRCC
code: EM
landscape: true
zone: utc
single: true
send_to: [mrcc]
sections:
  - title: Signal heard by aircraft
    help: The rows follow the ELT signal analysis until this is issued.
    fields:
      - id: reports
        label: Reports
        kind: table
        lines: 8
        required: true
        fact: reports
        columns:
          - {id: callsign, label: Flight, width: 4, required: true}
          - {id: first_time, label: First received (UTC), kind: time, looks: back, width: 5}
          - {id: first_position, label: Position then, kind: position, width: 7}
          - {id: last_time, label: Last received (UTC), kind: time, looks: back, width: 5}
          - {id: last_position, label: Position then, kind: position, width: 7}
          - {id: remarks, label: Remarks, width: 8}
      - {id: frequency, label: Frequency, width: 3, fact: frequency}
      - {id: beacon_id, label: Beacon ID (406 MHz), kind: beacon-id, width: 9, fact: beacon_id}
      - {id: completed_by, label: Completed by, kind: sign-off, default: person, required: true}
