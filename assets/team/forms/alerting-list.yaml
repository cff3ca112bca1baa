id: alerting-list
title: Alerting list
code: AL
single: true
sheet_for: list
aid: cascade-chart
sections:
  - help: The rows follow the stamps on the incident screen until this is issued.
    fields:
      - {id: list, label: List, width: 4, required: true}
      - {id: caller, label: Worked by, width: 4, fact: list.caller}
      - {id: stage, label: Stage, width: 4, fact: stage}
      - id: posts
        label: Posts
        kind: table
        lines: 12
        fact: list.posts
        columns:
          - {id: post, label: Post, width: 8}
          - {id: via, label: Called by, width: 6}
          - {id: numbers, label: "Numbers, in order", width: 8}
          - {id: alerted, label: Alerted, kind: time, looks: back, width: 9}
          - {id: told, label: Told of stand-down, kind: time, looks: back, width: 9}
          - {id: information, label: Additional information, width: 10, below: true}
      - {id: completed_by, label: Completed by, kind: sign-off, default: person, required: true}
