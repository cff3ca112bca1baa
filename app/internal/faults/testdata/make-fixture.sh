#!/bin/sh
# Makes a data folder and its backup with the watchbook-cli on the PATH, for a new
# format: sh make-fixture.sh format-2. A fixture that has been released is never made again.
set -eu
out=$PWD/$1 icon=$(cd "$(dirname "$0")/../../../../assets" && pwd)/icon.png
mkdir "$out"
cd "$(mktemp -d)"
export TZ=UTC XDG_CACHE_HOME="$PWD/cache" WATCHBOOK_PASSPHRASE='heron anvil quiet ferry'
export WATCHBOOK_NEW_PASSPHRASE="$WATCHBOOK_PASSPHRASE" WATCHBOOK_BACKUP_PASSPHRASE="$WATCHBOOK_PASSPHRASE"
tower() { watchbook-cli --data "$out/data" "$@"; }
tablet() { watchbook-cli --data tablet "$@"; }
carry() { tablet bundle write one; tower bundle read one; tower bundle write two; tablet bundle read two; }

tower duty Ada --post Supervisor
tablet duty Bo
tower team name Tower
code=$(tower invite)
watchbook-cli --data "$out/data" serve --listen 127.0.0.1:17419 &
sleep 5
tablet join 127.0.0.1:17419 "$code"
kill $!
wait
tower settings set organisation='Example Tower' call_back=555-0100 time_zone=Asia/Kathmandu
tower settings logo "$icon"
tower contacts set MRCC name='陳大文' phone=555-0101 email=mrcc@example.org
tower pack copy ics -o ics
sed -i 's/General message/Our general message/' ics/forms/*213*
tower pack install ics
tower routes set Mail --kind mail server=127.0.0.1:1 from=tower@example.org

threat=$(tower incident open bomb-threat --title 'Threat by telephone')
report=$(tower record new bomb-threat --incident "$threat")
tower record set "$report" message='有炸彈 💣 at gate 9' target=aircraft
tower record issue "$report" --by Ada --incomplete
tower record set "$report" when='In an hour'
tower record issue "$report" --by Ada --incomplete
tower send "$report" --to duty@example.org --without-approval fixture --queue
tower incident note "$threat" 'Police told by hand'
tower record void "$(tower record new bomb-threat --incident "$threat")" --reason 'Started twice'
carry
tower record set "$report" where='Gate 9'
tablet record set "$report" where='Gate 19' who='A man'
carry

search=$(tower incident open sar --exercise)
tower incident set "$search" flight=EXA123 position=2218N11355E
tower incident declare "$search" incerfa --why 'No contact'
tower incident tick "$search" check-plan
tower incident stamp "$search" MRCC --taken-by Cy
tower incident close "$search" --anyway

outage=$(tower incident open radio-outage)
tower board set "$outage" 'Anchor River' 'site trunking'
message=$(tower record new ics-213 --incident "$(tower incident open ics)")
tower record set "$message" message="$(seq -s ' ' 8000)"

tower passphrase set
tower backup write "$out/backup.age"
tower report bomb-threat message='Taken while locked' --by Di -o locked.pdf
# Badger makes this megabyte of zeros again.
rm "$out/data/journal/DISCARD"
