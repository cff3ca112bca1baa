id: comspot
title: COMSPOT
code: CS
zone: utc
handling: true
focus: event
# Who receives it is a best reading of an unclear original.
send_to: [operations-manager, system-manager, alcom-j6, state-manager]
sections:
  - title: The outage
    fields:
      - id: type
        label: Type
        kind: choice
        width: 6
        required: true
        fact: site.type
        choices:
          - {id: initial, label: Initial}
          - {id: update, label: Update}
          - {id: final, label: Final}
      - {id: site, label: "Site, if it is about one", print: Site, width: 6}
      - {id: start_time, label: Start time, kind: time, looks: back, width: 6, required: true, fact: site.since}
      - {id: stop_time, label: Stop time, kind: time, looks: back, width: 6, fact: site.restored_at}
      - {id: location, label: Unit and location affected, required: true, fact: site.location}
      - {id: event, label: Event, kind: long-text, lines: 2, required: true, fact: event}
      - {id: services, label: Networks or services affected, kind: long-text, lines: 2, fact: site.services}
  - title: The repair
    fields:
      - {id: om_unit, label: O&M unit, width: 4, fact: om_unit}
      - {id: etro, label: ETRO, print: Estimated return to operation, kind: time, looks: ahead, width: 4, fact: site.etro}
      - {id: contact, label: Point of contact, width: 4, fact: point_of_contact}
      - {id: fix_action, label: Fix action, kind: long-text, lines: 2, fact: site.fix_action}
      - {id: mission_status, label: Mission status, kind: long-text, lines: 2, fact: site.mission_status}
      - {id: current_status, label: Current status, required: true, fact: site.state}
  - fields:
      - {id: completed_by, label: Reported by, kind: sign-off, default: person, required: true}
