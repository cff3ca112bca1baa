id: fax-cover
title: Fax broadcast request
code: FC
# The list that is registered with the bureau. A page for all of these goes once, under this cover.
send_to: [gfs, mrcc, marine-police, police-ccc, operator, acs-anc, hko]
sections:
  - title: Transport emergency
    note: "TRANSPORT EMERGENCY. Labels: Red, SAR. Please send the pages that follow to the whole list at once."
    fields:
      - {id: bureau, label: To (fax bureau), width: 6, fact: bureau}
      - {id: bureau_fax, label: Bureau's fax number, kind: telephone, width: 6, required: true, fact: bureau_fax}
      - {id: organisation, label: From (organisation), width: 6, default: organisation, required: true}
      - id: position
        label: Sending position
        kind: choice
        width: 6
        required: true
        choices:
          - {id: atcc, label: ATCC}
          - {id: twr, label: TWR}
          - {id: rcc, label: RCC}
      - {id: password, label: Account password, kind: secret, width: 4}
      - {id: list_number, label: List number, width: 4, required: true, fact: bureau_list}
      - {id: pages, label: Pages, hint: cover + 1, width: 4}
  - title: Contact
    fields:
      - {id: contact, label: Contact person, width: 4, default: person, required: true}
      - {id: contact_fax, label: Fax, kind: telephone, width: 4, fact: own_fax}
      - {id: contact_telephone, label: Telephone, kind: telephone, width: 4, default: call-back}
  - title: For the bureau
    note: Please fax your reference number back to the contact above.
    fields:
      - {id: bureau_reference, label: Bureau's reference number}
