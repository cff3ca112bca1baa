id: failsoft-exercise
title: Failsoft exercise record
code: FX
zone: utc
single: true
focus: started_at
sections:
  - fields:
      - {id: started_at, label: Failsoft began at, kind: time, looks: back, width: 6, required: true, fact: started_at}
      - {id: ended_at, label: Normal service back at, kind: time, looks: back, width: 6, required: true, fact: ended_at}
      - {id: staff, label: Radio staff on hand, required: true}
  - title: Roll call of the failsoft channels
    fields:
      - id: roll_call
        label: Roll call
        kind: table
        required: true
        rows:
          from: failsoft_channels
          names:
            - {name: Rock Hill police}
            - {name: Rock Hill fire}
            - {name: "EMS, rescue and county emergency management"}
            - {name: County fire and fire safety}
            - {name: Sheriff}
            - {name: Winthrop University police}
            - {name: Tega Cay police}
            - {name: Clover police}
            - {name: York police}
            - {name: Fort Mill police}
            - {name: "County public works, events and training"}
            - {name: Rock Hill security and management}
            - {name: Other users from Charlotte and the state}
        columns:
          - {id: channel, label: Agencies on the channel, width: 12}
          - id: result
            label: Roll call
            kind: choice
            width: 4
            empty: Not called
            choices:
              - {id: answered, label: Answered}
              - {id: no-answer, label: No answer, gravity: 1}
          - {id: remarks, label: Remarks, width: 6, below: true}
  - title: Checks
    fields:
      - id: checks
        label: Checks
        kind: table
        required: true
        rows:
          names:
            - {name: Radios show FAILSOFT and beep every 10 s}
            - {name: Wireline consoles stop}
            - {name: Dispatch warns units from backup radios and moves them to the monitored talkgroups}
            - {name: Consoles still reach outside talkgroups}
            - {name: Wireless consoles merge with no visible sign}
            - {name: Location and telemetry feeds stop}
            - {name: Fire station alerting stops}
            - {name: Emergency buttons do not work so help is called by voice}
            - {name: Encryption is switched off}
            - {name: The main recorder stops and the second records}
            - {name: Afterwards the fire station radios are muted again (VMUT)}
        columns:
          - {id: check, label: Check, width: 12}
          - id: result
            label: Result
            kind: choice
            width: 4
            empty: Not recorded
            choices:
              - {id: seen, label: Seen}
              - {id: not-seen, label: Not seen, gravity: 2}
              - {id: not-tried, label: Not tried, gravity: 1}
          - {id: remarks, label: Remarks, width: 6, below: true}
  - fields:
      - {id: completed_by, label: Completed by, kind: sign-off, default: person, required: true}
