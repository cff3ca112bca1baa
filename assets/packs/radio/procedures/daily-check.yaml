id: daily-check
title: Daily site check
about: Today's site board, with no emergency
code: DAY
order: 2
zone: utc
daily: true
aids: [site-board]
forms: [site-status, comspot]
checklists:
  - id: check
    title: Today's check
    steps:
      - {id: sheets, text: "Check the sites on the board, and issue the site sheets.", form: site-status}
