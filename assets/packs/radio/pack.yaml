# A starting point, after the procedures of Alaska's land mobile radio system,
# Fort Worth's P25 network, Hong Kong airport's trunked radio and York County's
# failsoft exercise. Check it against your own manual before you rely on it.
format: 1
id: radio
title: Radio network
# The Alaska Land Mobile Radio system's sites, as published in April 2020.
sites:
  - zone: "1"
    names:
      - Alcantra
      - Anchor River
      - Atwood
      - Auke Lake
      - Bailey Hill
      - Blueberry Hill
      - Byers Creek
      - Chulitna
      - Cooper Mountain
      - Cottonwood Creek
      - Diamond Ridge
      - Dimond Courthouse
      - Divide
      - Ernestine Mountain
      - Fire Station 12
      - Girdwood
      - Glennallen
      - Goose Creek 700MHz
      - Haines
      - Heney Range
      - High Mountain
      - Honolulu
      - Hope
      - Hurricane
      - Kasilof
      - Kenai
      - Lena Point
      - Lions Head
      - Moose Pass
      - New Knik
      - Nikiski
      - Ninilchik
      - Pillar Mountain
      - Pipeline Hills
      - Portage
      - R1 North
      - Rabbit Creek
      - Saddle Mountain
      - Sawmill
      - Seldovia
      - Seward
      - Silvertip
      - Site Summit
      - Sitka
      - Skagway
      - Ski Hill
      - Sourdough
      - Sterling
      - Summit Lake
      - Sunny Hay Mountain
      - Tahneta Pass
      - Ted Stevens Airport
      - Tolsona
      - Transportable Area South
      - Tsina
      - Tudor Road
      - Valdez
      - Whittier
      - Willow Creek
      - Willow Mountain
      - Wolcott Mountain
      - Womens Bay
  - zone: "2"
    names:
      - Beaver Creek
      - Birch Hill
      - Black Rapids
      - Canyon Creek
      - Cathedral Rapids
      - Clear AFS
      - Delta
      - Donnelly Dome
      - Dot Lake
      - Ester Dome
      - Ft Greely
      - Garner
      - Harding Lake
      - Hill 3265
      - Independent Ridge
      - Money Knob
      - Nenana
      - Paxson
      - Peger Road
      - Pole Hill
      - Quarry Hill
      - Reindeer Hills
      - Transportable Area North
      - Tok
      - Trims
      - Yanert
