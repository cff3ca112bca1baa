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
          - {id: letter, label: US Letter}
      - {id: time_zone, label: Time zone (the device's unless given), kind: time-zone, hint: Asia/Hong_Kong, width: 6}
      - {id: handling, label: Handling mark for radio reports, hint: FOR OFFICIAL USE ONLY, width: 6}
  - title: Working time
    help: Deadlines count by these, in the time zone above.
    fields:
      - {id: shifts, label: "Shifts change at (0700, 1500, 2300 unless given)", kind: clock-times, width: 6}
      - {id: business_hours, label: Business hours (0800-1600 unless given), kind: hours, width: 6}
      - id: business_days
        label: Business days (Monday to Friday unless ticked)
        kind: ticks
        choices:
          - {id: mon, label: Monday}
          - {id: tue, label: Tuesday}
          - {id: wed, label: Wednesday}
          - {id: thu, label: Thursday}
          - {id: fri, label: Friday}
          - {id: sat, label: Saturday}
          - {id: sun, label: Sunday}
      - {id: holidays, label: Holidays, kind: dates, hint: "2026-12-25, 2027-01-01"}
  - title: Airport
    fields:
      - {id: parking_positions, label: "Isolated parking positions, one to a line", kind: long-text, lines: 2}
      - {id: highest_ground, label: Highest ground in the area, kind: altitude, hint: 3000 ft, width: 4}
      - {id: aftn_address, label: Own AFTN address, hint: 8 letters, width: 4}
      - {id: aftn_addressees, label: Usual ALR addressees, hint: 8 letters each, width: 4}
      - {id: bureau, label: "Fax bureau, if you use one", width: 6}
      - {id: bureau_fax, label: Bureau's fax number, kind: telephone, width: 6}
      - {id: bureau_list, label: Number of the SAR list at the bureau, width: 6}
      - {id: own_fax, label: Own fax number, kind: telephone, width: 6}
  - title: Radio
    fields:
      - {id: failsoft_channels, label: "Failsoft channels with their agencies, one to a line (the pack's 13 unless given)", kind: long-text, lines: 3}
