id: sar
title: Search and rescue
about: An aircraft is overdue or in trouble
code: SAR
order: 2
aids: [flight-plan]
forms: [rcc-alert, stand-down, fax-cover]
details:
  - title: Flight plan
    help: Paste an FPL or ALR message, and whatever it holds fills in below and in the forms.
    fields:
      - {id: flight_plan, label: Message as received, kind: flight-plan, lines: 3}
  - title: Times that start the clocks (UTC)
    help: The app counts down and raises the alarm. Only you declare a phase.
    fields:
      - {id: call_due, label: A call was due at, kind: time, zone: utc, width: 6}
      - {id: first_failed_call, label: First failed try to make contact, kind: time, zone: utc, looks: back, width: 6}
      - {id: eta_notified, label: ETA last notified, kind: time, zone: utc, looks: ahead, width: 6}
      - {id: eta_ats, label: ATS's own estimate of arrival, kind: time, zone: utc, looks: ahead, width: 6}
      - {id: landing_estimate, label: "Cleared to land: estimated landing time", kind: time, zone: utc, width: 6}
      - {id: contact_regained, label: Contact regained at, kind: time, zone: utc, looks: back, width: 3}
      - {id: landed_at, label: Landed at, kind: time, zone: utc, looks: back, width: 3}
  - title: The flight
    fields:
      - {id: flight, label: Flight or registration, width: 4}
      - {id: registration, label: Registration, width: 4}
      - {id: aircraft_type, label: Aircraft type, width: 4}
      - {id: operator, label: Operator, width: 4}
      - {id: departure, label: From, width: 4}
      - {id: destination, label: To, width: 4}
      - {id: distress, label: Nature of the emergency, width: 8}
      - {id: persons, label: Persons on board, kind: number, width: 4}
      - {id: markings, label: Colour and markings, width: 6}
      - {id: survival_gear, label: Survival gear, width: 6}
  - title: Fuel
    fields:
      - {id: endurance, label: Endurance, kind: duration, hint: "0430", width: 6}
      - {id: endurance_reported_at, label: "Reported at, if in flight", kind: time, zone: utc, looks: back, width: 6}
      - {id: departed_at, label: Took off at, kind: time, zone: utc, looks: back, width: 6}
      - {id: off_block_at, label: Estimated off-block time, kind: time, zone: utc, looks: back, width: 6}
  - title: Last known
    fields:
      - {id: position, label: Position, kind: position, hint: 2218N11355E, width: 4}
      - {id: position_time, label: There at, kind: time, zone: utc, looks: back, width: 4}
      - id: position_method
        label: Known by
        kind: choice
        other: true
        choices:
          - {id: fix, label: Fix}
          - {id: dead-reckoning, label: Dead reckoning}
      - {id: last_contact, label: Last contact, kind: time, zone: utc, looks: back, width: 4}
      - {id: last_frequency, label: On frequency, width: 4}
      - {id: last_unit, label: With unit (AFTN address), width: 4}
  - title: Alerting message (ALR)
    help: Blank addresses are taken from the settings. Unless you choose, DETRESFA goes SS and the other phases DD; check that against your own rules.
    fields:
      - {id: action_taken, label: Action taken so far}
      - {id: alr_addressees, label: Addressees, width: 6}
      - {id: alr_originator, label: Originator, width: 3}
      - {id: alr_heading, label: Circuit and number, hint: ABC001, width: 3}
      - id: alr_priority
        label: Priority
        kind: choice
        width: 6
        choices:
          - {id: ss, label: SS, gravity: 2}
          - {id: dd, label: DD, gravity: 1}
          - {id: ff, label: FF}
      - {id: log_keeper, label: RCC log keeper, width: 6}
stages:
  - {id: watching, title: No phase declared}
  - id: incerfa
    title: INCERFA
    about: Uncertainty
    tone: amber
    retell: true
    grounds:
      - No contact for 30 minutes
      - 30 minutes past its estimated time of arrival
    unless: There is no doubt that it is safe.
  - id: alerfa
    title: ALERFA
    about: Alert
    tone: amber
    retell: true
    grounds:
      - Further tries and inquiries have brought no news
      - Cleared to land, not down 5 minutes after the estimate, and no contact
      - Impaired, but a forced landing is not likely
      - Unlawful interference, known or believed
    unless: Evidence allays the concern. That never applies to unlawful interference.
  - id: detresfa
    title: DETRESFA
    about: Distress
    tone: red
    retell: true
    grounds:
      - Wider inquiries have failed, and point to distress
      - Its fuel is thought exhausted, or too little to reach safety
      - A forced landing is likely, about to be made, or made
    unless: It is reasonably certain that there is no grave and imminent danger, and no need of immediate help.
  - {id: stood-down, title: Stood down, ends: true}
lists:
  - id: supervisor
    title: Supervisor's list
    caller: ASU/WMR
    rows:
      - {post: c-os, when: &phase {stages: [incerfa, alerfa, detresfa]}}
      - {post: adg-atm, via: c-os, when: *phase}
      - {post: dgca, via: adg-atm, when: *phase}
      - {post: ddgca, via: adg-atm, when: *phase}
      - {post: pro, via: c-os, when: *phase}
      - {post: soo-t, when: *phase}
      - {post: c-td, via: soo-t, when: *phase}
      - {post: c-te, via: soo-t, when: *phase}
  - id: flight-services
    title: Flight services' list
    caller: TFC/FSS
    rows:
      - {post: gfs, when: *phase}
      - {post: mrcc, when: *phase}
      - {post: marine-police, when: *phase}
      - {post: police-ccc, when: *phase}
      - {post: operator, when: *phase}
      - {post: acs-anc, when: *phase}
      - {post: hko, when: *phase}
checklists:
  - id: start
    title: To begin
    when: {stages: [watching]}
    steps:
      - {id: identify, text: "Paste the flight plan, or type the flight, and the times that start the clocks.", detail: flight}
  - id: incerfa
    title: From INCERFA on
    when: *phase
    steps:
      - {id: rcc-alert, text: Issue the RCC alert for faxing., form: rcc-alert}
      - {id: check-plan, text: Check the route and times in the flight plan.}
      - {id: weigh-signals, text: Weigh every incoming signal.}
      - {id: alert-units, text: Alert rescue units and other RCCs as needed.}
      - {id: log-keeper, text: "Once the RCC is active, assign a log keeper.", detail: log_keeper}
  - id: alerfa
    title: From ALERFA on
    when: {stages: [alerfa, detresfa]}
    steps:
      - {id: review, text: "Go on with the INCERFA steps, and review them."}
      - {id: stand-ready, text: Ask the SAR services to stand ready.}
      - {id: full-log, text: Keep a full log.}
  - id: detresfa
    title: DETRESFA
    when: &distress {stages: [detresfa]}
    steps:
      - {id: co-ordinate, text: "Take the role of SAR co-ordinator, and start the SAR plan."}
      - {id: pass-on, text: Pass each development to all units and RCCs at once.}
      - {id: direct, text: "Direct the search until survivors are rescued, or there clearly are none."}
  - id: short-range-search
    title: Short-range search
    when: *distress
    note: This pack has no steps for it. Follow your own manual, and add its steps to the pack.
  - id: long-range-search
    title: Long-range search
    when: *distress
    note: This pack has no steps for it. Follow your own manual, and add its steps to the pack.
  - id: ending
    title: Standing down
    when: {stages: [stood-down]}
    steps:
      - {id: stand-down-notice, text: Issue the stand-down notice., form: stand-down}
deadlines:
  - id: no-contact
    title: 30 minutes with no contact
    says: A ground for INCERFA is met, unless there is no doubt that it is safe.
    from: {earliest: [call_due, first_failed_call], since: contact_regained}
    after: {minutes: 30}
    ground: incerfa
    when: {unless: {field: landed_at}}
  - id: overdue
    title: 30 minutes past the ETA
    says: A ground for INCERFA is met, unless there is no doubt that it is safe.
    from: {latest: [eta_notified, eta_ats]}
    after: {minutes: 30}
    ground: incerfa
    when: {unless: {field: landed_at}}
  - id: not-landed
    title: 5 minutes past the landing estimate
    says: If contact is not regained, a ground for ALERFA is met, unless evidence allays the concern.
    from: {first: [landing_estimate]}
    after: {minutes: 5}
    ground: alerfa
    when: {unless: {field: landed_at}}
  - id: fuel
    title: Fuel exhausted
    says: A ground for DETRESFA is met, unless it is reasonably certain that there is no grave and imminent danger.
    from: {first: [endurance_reported_at, departed_at, off_block_at], estimate: off_block_at}
    after: {detail: endurance}
    ground: detresfa
    when: {unless: {field: landed_at}}
guidance:
  - title: A crash at a known place
    text: If it is on or near land and needs no search, consider treating it as an aircraft accident instead.
    when: *distress
