id: tmr-contingency
title: Airport radio failure
about: A base station is down, or sites cannot call each other
code: TMR
order: 3
zone: utc
forms: [fault-report]
details:
  - fields:
      - {id: began_at, label: Detected at, kind: time, looks: back, default: now, width: 6}
      - id: controllers
        label: Controllers failed
        kind: choice
        width: 6
        choices:
          - {id: none, label: None}
          - {id: one, label: One, gravity: 1}
          - {id: both, label: Both, gravity: 2}
      - {id: recovery_estimate, label: Recovery estimated by, kind: time, looks: ahead, width: 6}
      - id: acceptable
        label: Is that soon enough?
        kind: choice
        width: 6
        choices:
          - {id: "yes", label: "Yes"}
          - {id: "no", label: "No, it takes too long", gravity: 1}
      - {id: alternatives, label: Alternatives in use}
stages:
  - {id: detected, title: Fault detected, tone: amber}
  - {id: estimated, title: Recovery estimated, tone: amber, retell: true}
  - {id: restored, title: Restored, ends: true}
lists:
  - id: frt
    title: Fault response team's list
    caller: FRT
    rows:
      - {post: contractor, when: {stages: [detected]}}
      - {post: maintenance-team}
      - {post: system-owner}
      - {post: iac}
checklists:
  - id: by-hand
    title: Both controllers have failed
    when: {stages: [detected, estimated], if: {field: controllers, is: [both]}}
    steps:
      - {id: site-1, text: "Site 1 (CR23): switch to the standby base station, site 4."}
      - {id: site-2, text: "Site 2 (CR24): connect its antenna network to site 1's optical amplifier."}
      - {id: site-3, text: "Site 3 (ATC): switch the base station off, so that handsets move to site 1."}
      - {id: site-5, text: "Site 5 (CR227): switch the base station off, so that handsets move to site 1."}
  - id: fault
    title: The fault
    when: {stages: [detected, estimated]}
    steps:
      - {id: controllers, text: Find out how many controllers have failed., detail: controllers}
      - {id: estimate, text: Get a recovery estimate from the contractor., detail: recovery_estimate}
      - {id: judge, text: Decide whether that is soon enough., detail: acceptable, when: {if: {field: recovery_estimate}}}
  - id: too-long
    title: Recovery takes too long
    when: {stages: [detected, estimated], if: {field: acceptable, is: ["no"]}}
    steps:
      - {id: alternatives, text: Seek alternatives while the repair goes on., detail: alternatives}
      - {id: tell-users, text: "Have the IAC tell users to use direct mode, fixed telephones and mobiles."}
      - {id: keep-updated, text: "Keep the maintenance team, the system owner and the IAC updated."}
  - id: afterwards
    title: Afterwards
    when: {stages: [restored]}
    steps:
      - {id: logs, text: Retrieve the logs.}
  - id: report
    title: The report
    steps:
      - {id: fault-report, text: Issue the fault report., form: fault-report}
deadlines:
  - id: recovery
    title: Estimated recovery
    says: The estimate has passed. Declare it restored, or get a new estimate and pass it on.
    from: {first: [recovery_estimate]}
guidance:
  - title: One controller has failed
    text: The other takes over by itself. Nothing needs switching by hand.
    when: {stages: [detected, estimated], if: {field: controllers, is: [one]}}
  - title: Pass the estimate on
    text: Declare "Recovery estimated". The maintenance team, the system owner and the IAC then come up to be told.
    when: {stages: [detected], if: {field: recovery_estimate}}
  - title: Recovery is soon enough
    text: Go on with the repair. When it is done, declare "Restored" and tell the same three.
    when: {stages: [detected, estimated], if: {field: acceptable, is: ["yes"]}}
