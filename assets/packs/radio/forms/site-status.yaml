id: site-status
title: Site status sheet
code: SS
zone: utc
handling: true
single: true
sheet_for: zone
sections:
  - fields:
      - {id: zone, label: Zone, kind: choice, width: 6, required: true}
      - id: purpose
        label: Purpose
        kind: choice
        width: 6
        choices:
          - {id: emergency, label: Emergency}
          - {id: daily, label: Daily check}
  - title: Sites
    help: >-
      The network monitor's colours (ZoneWatch) are not this report's. A red site name there means Unknown, not Down.
      A green name with red channels means Wide Area Trunking, with those channels down or unknown.
      An orange channel works, and is only idle.
    fields:
      - id: sites
        label: Sites
        kind: table
        required: true
        rows: {from: sites, group_field: zone}
        columns:
          - {id: site, label: Site, width: 13}
          - id: status
            label: Status
            kind: choice
            width: 10
            empty: Not checked
            choices:
              - {id: wide-area, label: Wide Area Trunking}
              - {id: site-trunking, label: Site Trunking, gravity: 1}
              - {id: down, label: Down, gravity: 3}
              - {id: unknown, label: Unknown, gravity: 2}
          - {id: channels, label: Channels, kind: number, width: 4}
          - {id: channels_down, label: Channels down, hint: "2, 5", width: 5, below: true}
          - {id: channels_unknown, label: Channels unknown, hint: "3", width: 5, below: true}
          - {id: comments, label: Comments, width: 10, below: true}
          - {id: checked_by, label: Checked by, width: 10, witnesses: status}
          - {id: checked_at, label: Checked at, kind: time, looks: back, width: 8, witnesses: status}
  - fields:
      - {id: completed_by, label: Completed by, kind: sign-off, default: person, required: true}
