id: ics-205a
title: Communications list (ICS 205A)
code: ICS205A
single: true
sections:
  - fields:
      - {id: incident, label: 1. Incident name, fact: title, required: true}
      - {id: period_from, label: 2. Operational period from, kind: time, width: 6, required: true, fact: period_from}
      - id: period_to
        label: Operational period to
        kind: time
        width: 6
        required: true
        fact: period_to
        must: {minus: period_from, above: 0}
        says: the period must end after it starts
      - id: contacts
        label: 3. Basic local communications information
        kind: table
        lines: 17
        required: true
        columns:
          - {id: position, label: Incident assigned position, width: 4, required: true}
          - {id: name, label: Name, width: 4}
          - {id: methods, label: "Methods of contact (phone, pager, cell, radio)", width: 6, required: true}
      - {id: prepared_by, label: 4. Prepared by, kind: sign-off, default: person, required: true}
