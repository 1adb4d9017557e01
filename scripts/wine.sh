#!/bin/sh
# Builds bncx for Windows, runs it under Wine, and holds its answers to those of a Linux build.
#
#     scripts/wine.sh LINUX-BNCX
#
# It needs Debian's rustc-web, cargo-web, rust-web-src, gcc-mingw-w64-x86-64, wine, wine64 and curl.
set -eu
linux=$(realpath "${1:?name a Linux build of bncx}")
cd "$(dirname "$0")/.."
sample=$PWD/data-sample
out=${WINE_TARGET_DIR:-$PWD/target/wine}
target=x86_64-pc-windows-gnu
program=$out/$target/debug/bncx.exe
export LC_ALL=C.UTF-8 WINEDEBUG=-all WINEPREFIX="$out/prefix"

build() (
    export RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1
    mkdir -p "$out/startup"
    # A standard library that is built from source lacks these two objects.
    library=$($RUSTC --print sysroot)/lib/rustlib/src/rust/library
    for object in rsbegin rsend; do
        $RUSTC --target $target --emit obj -o "$out/startup/$object.o" "$library/rtstartup/$object.rs"
    done
    RUSTFLAGS="-L $out/startup" /usr/bin/cargo build --locked -Zbuild-std --target $target \
        --target-dir "$out" --config 'profile.dev.package."*".opt-level=0'
    # Wine 8 lacks the library from which Rust takes random numbers.
    x86_64-w64-mingw32-gcc -shared -x c - -o "$(dirname "$program")/bcryptprimitives.dll" <<'C'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return RtlGenRandom(data, size);
}
C
)

windows() {
    wine "$program" "$@"
}

passed() {
    echo "ok: $1"
}

# Fails unless both systems print the same, and something, for the index in $index.
agree() {
    "$linux" "$@" --quiet --index "$index" >on-linux
    windows "$@" --quiet --index "$index" >on-windows
    [ -s on-linux ]
    cmp on-linux on-windows
}

answers_agree() {
    index=$1
    agree query '[hw="take"] []{0,8} [hw="account"] within s' --format json
    agree query --word 'caf*' --count
    agree freq --by hw,pos --format csv
    agree collocates --hw the --format tsv
    agree search storm --format tsv
    agree export --to vrt
    agree export --to conllu
    windows verify --quiet --index "$index"
}

fingerprint() {
    "$@" --format tsv | grep '^fingerprint'
}

hits_served() {
    curl --silent --fail "$address/api/query?hw=storm&count=true" | sed 's/.*"total":\([0-9]*\).*/\1/'
}

# Makes a request of the app's API: the method, the route, and further arguments for curl.
app() {
    method=$1 route=$2
    shift 2
    curl --silent --show-error --fail --request "$method" --header "Authorization: Bearer $secret" \
        "$address/api/$route" "$@"
}

# Uploads one text of the sample into a subfolder, and waits for its build.
upload() {
    id=$(app POST "library/uploads?$1" | sed 's/.*"id":"\([0-9a-f]*\)".*/\1/')
    app PUT "library/uploads/$id/texts?name=%C3%A9t%C3%A9/$2" --upload-file "$sample/bnc/$2" >/dev/null
    app POST "library/uploads/$id/build" >upload.json
    while grep -q '"report":null' upload.json; do
        sleep 1
        app GET "library/uploads/$id" >upload.json
    done
    grep -q '"stage":"done".*"left_out":\[\],"warnings":\[\]' upload.json
}

build
work=$(mktemp -d)
server=
app_server=
trap '[ -z "$server" ] || kill "$server"; [ -z "$app_server" ] || kill "$app_server"; rm -rf "$work"' EXIT
cd "$work"
mkdir 'mes données'
cp -r "$sample" 'mes données/échantillon'

windows index 'mes données\échantillon' --index 'fait sous Windows é' --quiet
answers_agree 'fait sous Windows é'
passed "an index from Windows gives the same answers on both"

"$linux" index 'mes données/échantillon' --index 'fait sous Linux é' --quiet
answers_agree 'fait sous Linux é'
from_linux=$(fingerprint windows info --index 'fait sous Linux é')
[ "$from_linux" = "$(fingerprint "$linux" info --index 'fait sous Windows é')" ]
passed "so does one from Linux, and their fingerprints are equal"

windows export --to parquet -o 'mes données\à part.parquet' --index "$index" --quiet
"$linux" export --to parquet -o linux.parquet --index "$index" --quiet
cmp 'mes données/à part.parquet' linux.parquet
windows tagger train -o 'modèle c5' --index "$index" --quiet
"$linux" tagger train -o linux.model --index "$index" --quiet
cmp 'modèle c5' linux.model
passed "a Parquet file and a tagger's model are the same bytes"

index='en service é'
windows index 'mes données\échantillon\bnc\NEW.xml' --index "$index" --quiet
wine "$program" serve --port 0 --index "$index" >served 2>&1 &
server=$!
for _ in $(seq 120); do
    address=$(grep -o 'http://127.0.0.1:[0-9]*' served) && break
    sleep 1
done
curl --silent --fail "$address/" | grep -q '<title>'
before=$(hits_served)
windows index --update 'mes données\échantillon\bnc' --index "$index" --quiet
after=$(hits_served)
[ "$after" -gt "$before" ]
[ "$after" -eq "$("$linux" query --count --hw storm --index "$index")" ]
windows remove FIC --index "$index" --quiet
[ "$(hits_served)" -lt "$after" ]
answers_agree "$index"
passed "the server follows an update and a removal while it has the index mapped"

windows >help 2>&1 </dev/null || [ $? -eq 2 ]
grep -q '^Usage: bncx' help
passed "with no arguments in a script it prints the help"

wine "$program" app --library 'mes données\bibliothèque' --port 0 --no-open >app-served 2>&1 &
app_server=$!
for _ in $(seq 120); do
    opened=$(grep -o 'http://127.0.0.1:[0-9]*/#secret=[0-9a-f]*' app-served) && break
    sleep 1
done
address=${opened%%/#*}
secret=${opened##*=}
[ "$(curl --silent --output /dev/null --write-out '%{http_code}' "$address/api/library")" -eq 401 ]
upload 'name=essai&subfolders' NEW.xml
app GET 'query?hw=storm&count=true&where=folder=%C3%A9t%C3%A9' | grep -q "\"total\":$before,"
upload 'add-to=essai' FIC.xml
app POST 'library/rename?corpus=essai&name=essais' >/dev/null
app GET 'texts?corpus=essais' | grep -q '"total":2,'
windows app --library 'mes données\bibliothèque' --no-open --quiet | grep -qF "$opened"
app POST 'library/delete?corpus=essais' | grep -q '"corpora":\[\]'
[ -z "$(ls 'mes données/bibliothèque/corpora')" ]
passed "the app makes, adds to, renames and deletes a corpus, and a second start finds the first"
