id: fault-report
title: Fault report
code: FR
zone: utc
handling: true
focus: reported_by
send_to: [maintenance-team, system-owner, iac]
sections:
  - title: The fault
    fields:
      - {id: detected_at, label: Detected at, kind: time, looks: back, width: 6, required: true, fact: began_at}
      - {id: reported_by, label: Reported by, width: 6, required: true}
      - {id: location, label: Location, width: 6, required: true}
      - {id: area, label: Area affected, width: 6, required: true}
      - {id: diagnosis, label: Diagnosis, kind: long-text, lines: 3}
  - title: Recovery
    fields:
      - {id: contractor_told, label: Contractor told at, kind: time, looks: back, width: 6, fact: alerted.contractor}
      - {id: recovery_estimate, label: Recovery estimated by, kind: time, looks: ahead, width: 6, fact: recovery_estimate}
      - id: acceptable
        label: Is that soon enough?
        kind: choice
        width: 6
        fact: acceptable
        choices:
          - {id: "yes", label: "Yes"}
          - {id: "no", label: "No, it takes too long", gravity: 1}
      - {id: logs_retrieved, label: Logs retrieved at, kind: time, looks: back, width: 6, fact: step.logs}
      - {id: alternatives, label: Alternatives in use, kind: long-text, lines: 2, fact: alternatives}
      - {id: actions, label: Actions taken, kind: long-text, lines: 4}
  - fields:
      - {id: completed_by, label: Completed by, kind: sign-off, default: person, required: true}
