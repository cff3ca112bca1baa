id: ics
title: ICS incident
about: Messages, activity logs and the communications list
code: ICS
forms: [ics-213, ics-214, ics-205a]
details:
  - title: Operational period
    help: Each new log and list starts with these. The incident's title is its name on the forms.
    fields:
      - {id: period_from, label: From, kind: time, default: now, width: 6}
      - id: period_to
        label: To
        kind: time
        looks: ahead
        width: 6
        must: {minus: period_from, above: 0}
        says: the period must end after it starts
checklists:
  - id: period
    title: The operational period
    steps:
      - {id: period, text: Say when the period ends., detail: period_to}
      - {id: communications, text: Issue the communications list., form: ics-205a}
      - {id: activity-log, text: Issue your activity log at the end of the period., form: ics-214}
deadlines:
  - id: period-ends
    title: Operational period ends
    says: The period has ended. Issue the activity logs, and set the next period.
    from: {first: [period_to]}
