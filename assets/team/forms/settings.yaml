id: settings
title: Settings
sections:
  - title: On every page
    help: The whole team shares these. Pages already issued keep what they were issued with.
    fields:
      - {id: organisation, label: Organisation, width: 6}
      - {id: call_back, label: Number to ring if a fax is incomplete, kind: telephone, width: 6}
      - id: paper
        label: Paper (A4 unless chosen)
        kind: choice
        width: 6
        choices:
          - {id: a4, label: A4}
          - {id: letter, label: Letter}
      - {id: time_zone, label: Time zone (the device's unless given), kind: time-zone, hint: Asia/Hong_Kong, width: 6}
