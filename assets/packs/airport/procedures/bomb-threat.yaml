id: bomb-threat
title: Bomb threat
about: Take the call now
code: BOMB
order: 1
starts_with: bomb-threat
forms: [bomb-threat, stand-down]
details:
  - fields:
      - id: first_to_hear
        label: Who got the threat first?
        kind: choice
        choices:
          - {id: atc, label: ATC, gravity: 1}
          - {id: another-unit, label: "Another unit, which told ATC"}
      - id: target
        label: Threat is against
        kind: choice
        width: 6
        choices:
          - {id: aircraft, label: Aircraft, gravity: 1}
          - {id: facility, label: Airport facility}
      - {id: target_detail, label: Which aircraft or facility, width: 6}
  - title: Aircraft
    when: {field: target, is: [aircraft]}
    fields:
      - {id: flight, label: Flight or registration, width: 6, fact: target_detail}
      - {id: parking, label: Isolated parking position given, suggest: parking_positions, width: 6}
stages:
  - {id: not-assessed, title: Not yet assessed}
  - {id: green, title: GREEN, tone: green, outside: true, optional: true}
  - {id: amber, title: AMBER, tone: amber, outside: true, retell: true}
  - {id: red, title: RED, tone: red, outside: true, retell: true}
  - {id: stood-down, title: Stood down, ends: true}
lists:
  # Who makes the onward calls is a best reading of an unclear original.
  - id: supervisor
    title: Supervisor's list
    caller: ASU/WMR
    rows:
      - {post: avseco, note: If ATC was the first to get the threat, once: true, when: {if: {field: first_to_hear, is: [atc], or_blank: true}}}
      - {post: c-os}
      - {post: adg-atm, via: c-os, when: &red {stages: [red]}}
      - {post: dgca, via: adg-atm, when: *red}
      - {post: ddgca, via: adg-atm, when: *red}
      - {post: pro, via: c-os, when: *red}
      - {post: soo-t, when: *red}
      - {post: c-td, via: soo-t, when: *red}
      - {post: c-te, via: soo-t, when: *red}
      - {post: acs-anc, when: *red}
      - {post: adg-aps, via: acs-anc, when: *red}
      - {post: adg-fs, via: acs-anc, when: *red}
      - {post: adg-es, via: acs-anc, when: *red}
      - {post: c-om, via: acs-anc, when: *red}
checklists:
  - id: threat
    title: The threat
    when: {stages: [not-assessed, green, amber, red]}
    steps:
      - {id: report, text: Issue the bomb threat report for faxing., form: bomb-threat}
      - {id: parking, text: Give the aircraft an isolated parking position., detail: parking, when: {if: {field: target, is: [aircraft]}}}
  - id: ending
    title: Standing down
    when: {stages: [stood-down]}
    steps:
      - {id: stand-down-notice, text: Issue the stand-down notice., form: stand-down}
guidance:
  - title: The assessment is not yours to make
    text: When you are told that it is GREEN, AMBER or RED, record it with who said so. The list of calls follows from it.
    when: {stages: [not-assessed]}
