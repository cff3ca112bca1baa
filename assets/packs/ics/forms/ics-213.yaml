id: ics-213
title: General message (ICS 213)
code: ICS213
focus: to
sections:
  - fields:
      - {id: incident, label: 1. Incident name, fact: title}
      - {id: to, label: 2. To (name and position), width: 6, required: true}
      - {id: from, label: 3. From (name and position), width: 6, required: true}
      - {id: subject, label: 4. Subject, required: true}
      - {id: date, label: 5. Date, kind: date, hint: 21 Dec 2026, default: now, width: 6, required: true}
      - {id: time, label: 6. Time, kind: clock, hint: "1430", default: now, width: 6, required: true}
      - {id: message, label: 7. Message, kind: long-text, lines: 7, required: true}
      - {id: approved_by, label: 8. Approved by, kind: sign-off, default: person, required: true}
  - title: Reply
    help: Issue the message first. Issuing it again with the reply makes the next revision.
    fields:
      - {id: reply, label: 9. Reply, kind: long-text, lines: 5}
      - {id: replied_by, label: 10. Replied by, kind: sign-off}
