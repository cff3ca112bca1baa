id: contacts
title: Contacts
sections:
  - help: The whole team shares these. Numbers are tried in this order; write "or" between two.
    fields:
      - id: posts
        label: Posts
        kind: table
        rows: {from: posts}
        columns:
          - {id: post, label: Post}
          - {id: name, label: Held by}
          - {id: direct, label: Direct line}
          - {id: phone, label: Telephone, kind: telephone}
          - {id: holder_phone, label: Holder's own number, kind: telephone}
          - {id: fax, label: Fax, kind: telephone}
          - {id: email, label: E-mail}
          - id: release
            label: Sending to it needs approval
            kind: choice
            choices:
              - {id: outside, label: Outside organisation, gravity: 1}
              - {id: media, label: Media, gravity: 2}
          # The choices become the stages that the packs mark as optional.
          - {id: skips, label: Not alerted at, kind: ticks, choices: [{id: none, label: None}]}
