id: sitrep
title: SITREP
code: SR
zone: utc
handling: true
send_to: [executive-council, user-council, secc, anchorage-eoc, fairbanks-eoc, mat-su-eoc, soldotna-eoc]
sections:
  - title: The incident
    help: This is drafted from the board and from the previous SITREP. Change what is no longer true.
    fields:
      - {id: began_at, label: Time of the incident, kind: time, looks: back, width: 4, required: true, fact: began_at}
      - {id: nature, label: Nature of the incident, kind: long-text, lines: 1, width: 8, required: true, fact: event}
  - title: Effect on assets, and present state
    fields:
      - {id: summary, label: Sites, kind: long-text, lines: 2, required: true, fact: board.summary}
      - {id: changes, label: What has changed, kind: long-text, lines: 2, fact: board.changes}
      - {id: effect, label: Other effects, kind: long-text, lines: 1, fact: other_effects}
      - id: sites
        label: Affected sites
        kind: table
        lines: 6
        fact: affected_sites
        columns:
          - {id: site, label: Site, width: 5}
          - {id: state, label: State, width: 6}
          - {id: explanation, label: Why, width: 6, required: true}
          - {id: maintenance, label: Maintenance under way, width: 6, required: true, fact: site.fix_action}
          - {id: affected, label: "Who is affected, and how", width: 6, required: true, fact: site.mission_status}
          - {id: etro, label: ETRO, kind: time, looks: ahead, width: 4, required: true, fact: site.etro}
  - title: The response
    fields:
      - {id: measures, label: Temporary measures, kind: long-text, lines: 2, fact: measures}
      - {id: ics_zones, label: ICS zones activated, width: 6, fact: ics_zones}
      - {id: restoration, label: Expected restoration, width: 6, fact: expected_restoration}
      - {id: contacted, label: People contacted, kind: long-text, lines: 1, width: 6, fact: contacted.posts}
      - {id: on_duty, label: People on duty, kind: long-text, lines: 1, width: 6, fact: on_duty}
  - fields:
      - {id: completed_by, label: Reported by, kind: sign-off, default: person, required: true}
