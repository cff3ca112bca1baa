id: failsoft-exercise
title: Failsoft exercise
about: 15 minutes, twice a month
code: FSX
order: 4
zone: utc
exercise: true
# Which day takes which hour is a best reading of an unclear original.
schedule:
  - {day: Tuesday, at: "1000"}
  - {day: Thursday, at: "2200"}
starts_with: failsoft-exercise
forms: [failsoft-exercise]
details:
  - fields:
      - {id: started_at, label: Failsoft began at, kind: time, looks: back, width: 6}
      - {id: ended_at, label: Normal service back at, kind: time, looks: back, width: 6}
checklists:
  - id: exercise
    title: The exercise
    steps:
      - {id: start, text: "Put the network in failsoft, and record the time.", detail: started_at}
      - {id: end, text: "Restore normal service, and record the time.", detail: ended_at}
      - {id: record, text: Issue the record with its roll call and checks., form: failsoft-exercise}
deadlines:
  - id: fifteen-minutes
    title: 15 minutes of failsoft
    says: The time is up. Restore normal service.
    from: {first: [started_at]}
    after: {minutes: 15}
    when: {unless: {field: ended_at}}
guidance:
  - title: A real emergency comes first
    text: Radio staff stand by, to limit the disruption if one is under way or begins.
    when: {unless: {field: ended_at}}
