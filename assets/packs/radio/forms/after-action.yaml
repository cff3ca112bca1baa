id: after-action
title: After-action review
code: AA
zone: utc
handling: true
single: true
notice: true
focus: availability
sections:
  - title: The incident
    fields:
      - {id: began_at, label: Began, kind: time, looks: back, width: 6, fact: began_at}
      - {id: ended_at, label: Response ended, kind: time, looks: back, width: 6, fact: stood_down_at}
      - {id: nature, label: What happened, kind: long-text, lines: 1, fact: event}
  - title: The review
    fields:
      - {id: availability, label: Were the responders available?, kind: long-text, lines: 2, required: true}
      - {id: assessment, label: How did the first assessment go?, kind: long-text, lines: 2, required: true}
      - {id: recovery, label: How did the recovery go?, kind: long-text, lines: 2, required: true}
      - {id: procedures, label: How well did the procedures work?, kind: long-text, lines: 2, required: true}
      - {id: gaps, label: What do they not cover?, kind: long-text, lines: 2}
      - {id: complications, label: What made it harder?, kind: long-text, lines: 2}
      - id: inputs
        label: Each member's input
        kind: table
        lines: 4
        columns:
          - {id: member, label: Member, width: 4, required: true}
          - {id: input, label: Input, kind: long-text, width: 12, required: true}
  - fields:
      - {id: completed_by, label: Review led by, kind: sign-off, default: person, required: true}
