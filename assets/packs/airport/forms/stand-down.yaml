id: stand-down
title: Stand-down notice
code: SD
single: true
notice: true
focus: stood_down_at
send_to: [gfs, mrcc, marine-police, police-ccc, operator, acs-anc, hko]
sections:
  - title: Stand down
    fields:
      - {id: unit, label: From (unit), width: 6, default: organisation, required: true}
      - {id: incident_kind, label: Kind of incident, width: 6, required: true, fact: procedure}
      - {id: flight, label: Aircraft identification, width: 6, fact: flight}
      - {id: stood_down_at, label: Stood down at, kind: time, looks: back, width: 6, required: true, fact: stood_down_at}
  - note: The incident above is over, and all units are stood down. Thank you for your help.
  - title: Prepared and checked
    fields:
      - {id: prepared_at, label: Date and time prepared, kind: time, looks: back, default: now, required: true}
      - {id: completed_by, label: Completed by (TFC), kind: sign-off, default: person, required: true}
      - {id: checked_by, label: Checked by (ASU/WMR), hint: A second person, kind: sign-off, required: true, differs_from: completed_by}
