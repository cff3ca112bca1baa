id: incident-log
title: Incident log
code: IL
single: true
sections:
  - help: The rows follow the incident's log until this is issued.
    fields:
      - {id: incident_kind, label: Kind of incident, width: 4, fact: procedure}
      - {id: opened_at, label: Opened, kind: time, looks: back, width: 5, fact: opened_at}
      - {id: stage, label: Stage, width: 3, fact: stage}
      - id: entries
        label: Log
        kind: table
        lines: 22
        fact: log
        columns:
          - {id: time, label: Time, kind: time, looks: back, width: 11}
          - {id: what, label: What happened, width: 17}
          - {id: by, label: Logged by, width: 5}
      - {id: completed_by, label: Log keeper, kind: sign-off, default: person, required: true}
