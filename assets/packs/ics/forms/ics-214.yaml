id: ics-214
title: Activity log (ICS 214)
code: ICS214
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
      - {id: name, label: 3. Name, width: 4, default: person, required: true}
      - {id: position, label: 4. ICS position, width: 4, default: post, required: true}
      - {id: home_agency, label: 5. Home agency (and unit), width: 4, default: organisation}
      - id: resources
        label: 6. Resources assigned
        kind: table
        lines: 4
        columns:
          - {id: name, label: Name, required: true}
          - {id: position, label: ICS position}
          - {id: home_agency, label: Home agency (and unit)}
      - id: activities
        label: 7. Activity log
        kind: table
        lines: 10
        required: true
        columns:
          # Left blank, it is the time at which the activity was typed.
          - {id: time, label: Date and time, kind: time, looks: back, width: 7, witnesses: activity}
          - {id: activity, label: Notable activities, width: 19, required: true}
      - {id: prepared_by, label: 8. Prepared by, kind: sign-off, default: person, required: true}
