id: rcc-alert
title: RCC alert notification
code: RA
zone: utc
single: true
focus: distress
send_to: [gfs, mrcc, marine-police, police-ccc, operator, acs-anc, hko]
sections:
  - title: The emergency
    fields:
      - {id: distress, label: Nature of distress, kind: long-text, lines: 2, required: true, fact: distress}
      - {id: phase, label: Phase, width: 4, fact: stage}
      - {id: flight, label: Flight number or registration, width: 4, required: true, fact: flight}
      - {id: persons, label: Persons on board, kind: number, width: 4, required: true, fact: persons}
  - title: Last known
    fields:
      - {id: position, label: Last known position, kind: position, hint: 2218N11355E, width: 6, required: true, fact: position}
      - {id: position_time, label: There at, kind: time, looks: back, width: 6, fact: position_time}
      - id: position_method
        label: Position known by
        kind: choice
        other: true
        fact: position_method
        choices:
          - {id: fix, label: Fix}
          - {id: dead-reckoning, label: Dead reckoning}
      - {id: last_contact, label: Last contact, kind: time, looks: back, width: 6, required: true, fact: last_contact}
      - {id: last_frequency, label: On frequency, width: 6, fact: last_frequency}
  - title: The aircraft
    fields:
      - {id: aircraft_type, label: Aircraft type, width: 4, required: true, fact: aircraft_type}
      - {id: registration, label: Registration, width: 4, fact: registration}
      - {id: operator, label: Operator, width: 4, required: true, fact: operator}
      - {id: departure, label: Departure, width: 4, required: true, fact: departure}
      - {id: destination, label: Destination, width: 4, required: true, fact: destination}
      - {id: endurance, label: Fuel endurance, kind: duration, hint: "0430", width: 4, required: true, fact: endurance}
      - {id: markings, label: Colour and markings, required: true, fact: markings}
      - {id: survival_gear, label: Survival gear, kind: long-text, lines: 2, required: true, fact: survival_gear}
  - fields:
      - {id: completed_by, label: SAR mission co-ordinator, kind: sign-off, default: person, required: true}
