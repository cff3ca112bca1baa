id: radio-outage
title: Radio outage
about: Sites or channels are lost
code: OUT
order: 1
zone: utc
aids: [site-board]
forms: [site-status, comspot, sitrep, sitnorm, after-action, fault-report]
details:
  - title: The outage
    fields:
      - {id: event, label: What happened, kind: long-text, lines: 2}
      - {id: began_at, label: Began at, kind: time, looks: back, width: 4}
      - {id: notified_at, label: We were notified at, kind: time, looks: back, default: now, width: 4}
      - {id: responded_at, label: Response began at, kind: time, looks: back, width: 4}
      - {id: found_by, label: How it was found}
  - title: Failure and priority
    help: Choose the failure, or count the channels. The priority follows, and you can only raise it.
    fields:
      - id: failure
        label: Failure
        kind: choice
        choices:
          - {id: failsoft, label: Wide-area failsoft, gravity: 7}
          - {id: site-trunking, label: Site trunking, gravity: 6}
          - {id: over-quarter, label: More than 25% of channels lost, gravity: 5}
          - {id: up-to-quarter, label: Up to 25% of channels lost, gravity: 2}
          - {id: reduced, label: Reduced function, gravity: 1}
          - {id: position, label: One dispatch position, gravity: 3}
          - {id: console-site, label: A console site's switch or both routers, gravity: 4}
          - {id: not-known, label: Cause not known}
      - {id: channels_lost, label: Channels lost, kind: number, width: 3}
      - {id: channels_total, label: Out of, kind: number, width: 3}
      - id: priority
        label: Priority
        kind: choice
        width: 6
        choices:
          - {id: "0", label: Priority 0, gravity: 2}
          - {id: "1", label: Priority 1, gravity: 1}
          - {id: "2", label: Priority 2}
  - title: Running the response
    fields:
      - {id: restoration_order, label: Order in which areas are restored, kind: long-text, lines: 2}
      - id: minimize
        label: Minimize (essential traffic only)
        kind: choice
        width: 6
        choices:
          - {id: declared, label: Declared, gravity: 1}
          - {id: lifted, label: Lifted}
      - id: compromise
        label: Security check
        kind: choice
        width: 6
        choices:
          - {id: none-found, label: No sign of compromise}
          - {id: suspected, label: Cyber-attack suspected, gravity: 1}
rules:
  - {set: failure, to: over-quarter, if: {field: channels_lost, percent_of: channels_total, above: 25}}
  - {set: failure, to: up-to-quarter, if: {field: channels_lost, percent_of: channels_total, above: 0, at_most: 25}}
  - {set: priority, to: "0", if: {field: failure, is: [failsoft, site-trunking, over-quarter, console-site]}}
  - {set: priority, to: "1", if: {field: failure, is: [position]}}
  - {set: priority, to: "2", if: {field: failure, is: [up-to-quarter, reduced]}}
stages:
  - {id: assessing, title: Assessing}
  - {id: assessed, title: First assessment made, tone: amber}
  - {id: ended, title: Response ended, ends: true}
lists:
  - id: response
    title: First response
    caller: Operations desk
    rows:
      - {post: operations-manager}
      - {post: system-manager}
      - {post: technologist}
      - {post: security-officer, note: To check for compromise}
      - {post: security-team, note: Suspected cyber-attack, when: &attack {if: {field: compromise, is: [suspected]}}}
  - id: notify
    title: Notify, in this order
    caller: Operations manager
    rows:
      - {post: executive-council}
      - {post: alcom-j6, note: Not needed if already told as a council member}
      - {post: state-manager}
checklists:
  - id: first-response
    title: First response
    when: {stages: [assessing, assessed]}
    steps:
      - {id: failure, text: "Choose the failure, or count the channels lost.", detail: failure}
      - {id: priority, text: Choose the priority., detail: priority, when: {if: {field: failure, is: [not-known]}}}
      - {id: respond, text: Record when the response began., detail: responded_at}
      - id: master-site
        text: >-
          The two managers and a technologist go to the master site. Failing that, reach it remotely or by telephone
          or radio. Failing that, the other zone's technologist assesses from the second controller.
      - {id: sheets, text: "Fill in the site board, and issue the site sheets.", form: site-status}
      - {id: brief, text: "Brief the managers, and declare the first assessment made."}
      - {id: order, text: Set the order in which areas are restored., detail: restoration_order}
      - {id: security, text: Have the security officer check for compromise., detail: compromise}
      - {id: refer, text: Refer the suspected cyber-attack to the security team., when: *attack}
      - {id: fault-report, text: Issue the fault report., form: fault-report}
      - {id: first-sitrep, text: Issue the first SITREP., form: sitrep}
  - id: minimize
    title: Minimize
    when: {if: {field: minimize}}
    steps:
      - {id: minimize-declared, text: Tell the agencies to pass essential traffic only., again: true, when: {if: {field: minimize, is: [declared]}}}
      - {id: minimize-lifted, text: Tell the agencies that minimize is lifted., again: true, when: {if: {field: minimize, is: [lifted]}}}
  - id: afterwards
    title: Afterwards
    when: &ended {stages: [ended]}
    steps:
      - {id: sitnorm, text: Issue the SITNORM., form: sitnorm}
      - {id: after-action, text: "Hold the after-action review, and issue it.", form: after-action}
deadlines:
  - id: first-comspot
    title: First COMSPOT
    says: An outage must be reported within 10 minutes.
    from: {first: [began_at, notified_at, opened]}
    after: {minutes: 10}
    form: comspot
  - id: respond-urgent
    title: Respond within 1 hour
    says: Priorities 0 and 1 need a response within an hour, at all hours.
    from: {first: [notified_at, opened]}
    after: {minutes: 60}
    when: {if: {field: priority, is: ["0", "1"]}, unless: {field: responded_at}}
  - id: respond-routine
    title: Respond within 4 business hours
    says: Priority 2 needs a response within 4 business hours.
    from: {first: [notified_at, opened]}
    after: {business_hours: 4}
    when: {if: {field: priority, is: ["2"]}, unless: {field: responded_at}}
  - id: sitrep
    title: SITREP
    says: One is due at the first assessment, hourly for 24 hours after the first, and then at each change of shift.
    from: {first: ["stage:assessed"]}
    form: sitrep
    repeat: {every_minutes: 60, for_hours: 24}
  - id: sitnorm
    title: SITNORM
    says: It is due 2 business days after the response ends.
    from: {first: ["stage:ended"]}
    after: {business_days: 2}
    form: sitnorm
    when: *ended
  - id: after-action
    title: After-action review
    says: It is due 30 days after the response ends.
    from: {first: ["stage:ended"]}
    after: {days: 30}
    form: after-action
    when: *ended
guidance:
  - title: Minimize is in force
    text: Essential traffic only, until it is lifted.
    when: {if: {field: minimize, is: [declared]}}
  - title: Wide-area failsoft
    text: |-
      The master and prime sites are lost, or both prime controllers or routers of a layer.
      Dispatchers: use the control stations on the live layer.
      Radio users: switch by hand to backup talkgroups or mutual-aid channels. Critical traffic only.
    when: {stages: [assessing, assessed], if: {field: failure, is: [failsoft]}}
  - title: Site trunking
    text: |-
      Both zone controllers, core switches or routers are lost.
      Dispatchers: use the control stations.
      Radio users: until the backup core connects, you stay on your layer, with no wide-area calls and no consoles.
      Outside agencies: use backup talkgroups or mutual-aid channels.
    when: {stages: [assessing, assessed], if: {field: failure, is: [site-trunking]}}
  - title: Channels lost
    text: |-
      The network is still wide area. A lost remote site costs coverage.
      Dispatchers and radio users: critical traffic only.
    when: {stages: [assessing, assessed], if: {field: failure, is: [over-quarter, up-to-quarter]}}
  - title: Reduced function
    text: |-
      A remote site's two routers are lost, or one base station or comparator.
      Dispatchers and radio users: the network is still wide area, without that site's management or that channel.
    when: {stages: [assessing, assessed], if: {field: failure, is: [reduced]}}
  - title: One dispatch position
    text: "Dispatcher: move to another position, or to a control station."
    when: {stages: [assessing, assessed], if: {field: failure, is: [position]}}
  - title: Console site lost
    text: "Dispatchers: use the control stations."
    when: {stages: [assessing, assessed], if: {field: failure, is: [console-site]}}
  - title: Cause not known
    text: |-
      Radio users: if your radio sounds out of range, go to your agency's backup mode.
      Dispatchers: if your console shows a fault, go to a control station.
    when: {stages: [assessing, assessed], if: {field: failure, is: [not-known]}}
