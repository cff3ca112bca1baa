id: sitnorm
title: SITNORM
code: SN
zone: utc
handling: true
single: true
notice: true
focus: summary
send_to: [executive-council, user-council, secc, anchorage-eoc, fairbanks-eoc, mat-su-eoc, soldotna-eoc]
sections:
  - title: What happened
    fields:
      - {id: summary, label: Summary, kind: long-text, lines: 3, required: true}
      - {id: nature, label: Nature of the incident, kind: long-text, lines: 2, required: true, fact: event}
      - {id: effect, label: Operational effect, kind: long-text, lines: 2, required: true}
      - {id: found_by, label: How it was found, required: true, fact: found_by}
      - {id: restored_by, label: What restored the system, kind: long-text, lines: 2, required: true}
      - {id: assets_lost, label: Assets lost, kind: long-text, lines: 1}
  - title: Looking ahead
    fields:
      - {id: short_term, label: Short-term effect, kind: long-text, lines: 2, width: 6}
      - {id: long_term, label: Long-term effect, kind: long-text, lines: 2, width: 6}
      - {id: mitigation, label: Suggested mitigation, kind: long-text, lines: 2}
  - title: Timeline
    help: This is drafted from the log. Reword or remove any line.
    fields:
      - id: timeline
        label: Timeline
        kind: table
        lines: 6
        fact: timeline
        columns:
          - {id: time, label: Time, kind: time, looks: back, width: 5}
          - {id: what, label: What happened, width: 18}
  - fields:
      - {id: completed_by, label: Reported by, kind: sign-off, default: person, required: true}
