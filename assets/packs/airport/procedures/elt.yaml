id: elt
title: ELT signal
about: A distress beacon is heard
code: ELT
order: 3
starts_with: elt-analysis
forms: [elt-analysis, elt-alerting, epirb-to-mrcc, stand-down]
continues_as: [sar]
details:
  - fields:
      - {id: received_at, label: First received, kind: time, looks: back, default: now, width: 6}
      - {id: beacon_id, label: Beacon ID (406 MHz), kind: beacon-id, width: 6}
      - {id: df_location, label: Location faxed back by the radio monitoring unit}
      - id: outcome
        label: What it turned out to be
        kind: choice
        choices:
          - {id: aircraft, label: An aircraft in distress, gravity: 4}
          - {id: no-aircraft, label: No aircraft is involved, gravity: 1}
          - {id: vessel, label: A vessel in distress, gravity: 3}
          - {id: outside-fir, label: "Outside the FIR, inside the maritime rescue region", gravity: 2}
          - {id: false-alarm, label: False alarm or test}
stages:
  - {id: tracing, title: Tracing the signal}
  - {id: handed-over, title: Handed to MRCC, ends: true}
  - {id: stood-down, title: Stood down, ends: true}
lists:
  - id: elt
    title: ELT list
    caller: ASU/WMR
    rows:
      - {post: gfs, note: Is it on an aircraft on the ground?}
      - {post: haeco, note: Is it on an aircraft on the ground?}
      - {post: ofta-rmu, note: Ask for direction finding}
      - {post: mrcc}
      - {post: soo-t}
checklists:
  - id: tracing
    title: Tracing the signal
    when: {stages: [tracing]}
    steps:
      - {id: traffic-tower, text: "Tower: account for all air traffic."}
      - {id: traffic-centre, text: "Centre: account for all air traffic, in flight information airspace too."}
      - {id: aircraft-report, text: Get a detailed report from the aircraft.}
      - {id: listen-out, text: Ask other aircraft to listen out.}
      - {id: df-location, text: Record the location that the radio monitoring unit faxes back., detail: df_location}
      - {id: report-to-mrcc, text: Issue the aircraft's report for faxing to MRCC., form: epirb-to-mrcc}
      - {id: outcome, text: Say what the signal turned out to be., detail: outcome}
      - {id: brief-mrcc, text: Tell MRCC what has been done., when: {if: {field: outcome, is: [no-aircraft]}}}
      - {id: assist-mrcc, text: Assist MRCC with the air search., when: {if: {field: outcome, is: [vessel]}}}
      - {id: relay, text: Help MRCC relay it to the neighbouring RCCs., when: {if: {field: outcome, is: [outside-fir]}}}
  - id: ending
    title: Ending
    when: {stages: [handed-over, stood-down]}
    steps:
      - {id: elt-record, text: Issue the ELT alerting record., form: elt-alerting}
guidance:
  - title: Go on as search and rescue
    text: The incident keeps its log, calls and records.
    when: {stages: [tracing], if: {field: outcome, is: [aircraft]}}
  - title: Hand it over
    text: Tell MRCC what has been done, fax the aircraft's report, and then declare "Handed to MRCC".
    when: {stages: [tracing], if: {field: outcome, is: [no-aircraft]}}
  - title: Stand down
    text: Declare "Stood down", and tell everyone who was alerted.
    when: {stages: [tracing], if: {field: outcome, is: [false-alarm]}}
