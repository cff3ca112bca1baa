VERSION := $(shell sed -n 's/^ *Version = "\(.*\)"/\1/p' FyneApp.toml)
TOOLS   := $(CURDIR)/bin/tools
LINT    := $(TOOLS)/golangci-lint
FYNE    := $(TOOLS)/fyne
RELEASE := -tags release -ldflags '-s -w'
NEEDS   := @sh packaging/needs.sh
# The systems for which watchbook-cli is released.
SYSTEMS := linux/amd64 linux/arm64 linux/386 windows/amd64 darwin/amd64 darwin/arm64

.PHONY: run build test lint check portable install dist android ios macos pictures bench kills fuzz clean

run: build ## Build and open the window or, with no display, run the demo
	@if [ "$$(uname -s)" = Linux ] && [ -z "$$DISPLAY" ]; then \
		echo "There is no display to open a window on, so this runs the demo. Its pages go in demo/."; \
		bin/watchbook-cli demo -o demo; \
	else bin/watchbook; fi

build: ## Both programs, in bin/
	$(NEEDS) build
	@test -e bin/watchbook || echo "The first build takes a few minutes."
	go build -o bin/ ./cmd/watchbook
	CGO_ENABLED=0 go build -o bin/ ./cmd/watchbook-cli

test: ## Lint, type check, and every test with the race detector
	$(NEEDS) build test
	@$(MAKE) --no-print-directory check lint
	go test -race -timeout 60m ./...

check:
	go build ./...
	go vet ./...

lint: $(LINT)
	$(LINT) run

$(LINT):
	GOBIN=$(TOOLS) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0

$(FYNE):
	GOBIN=$(TOOLS) go install fyne.io/tools/cmd/fyne@v1.7.4

portable: ## Compile all but the screens for Android and iOS, which needs no SDK, and Fyne's mobile driver for this machine
	$(NEEDS) build
	for system in android ios; do CGO_ENABLED=0 GOOS=$$system GOARCH=arm64 go build ./app/cli || exit 1; done
	go build -tags mobile -o bin/watchbook-mobile ./cmd/watchbook

install: ## The programs, icon, desktop entry and completions, under PREFIX
	$(NEEDS) build
	go build $(RELEASE) -o bin/release/ ./cmd/watchbook
	CGO_ENABLED=0 go build $(RELEASE) -o bin/release/ ./cmd/watchbook-cli
	PROGRAMS=bin/release sh packaging/install.sh $(PREFIX)

dist: ## A Linux archive and .deb, a Windows build, and watchbook-cli for each system, in dist/
	$(NEEDS) build dist
	mkdir -p dist bin/windows
	go build -trimpath $(RELEASE) -o bin/release/ ./cmd/watchbook
	CGO_ENABLED=0 go build -trimpath $(RELEASE) -o bin/release/ ./cmd/watchbook-cli
	sh packaging/linux.sh bin/release $(VERSION)
	for system in $(SYSTEMS); do os=$${system%/*} arch=$${system#*/}; \
		CGO_ENABLED=0 GOOS=$$os GOARCH=$$arch go build -trimpath $(RELEASE) \
			-o dist/watchbook-cli-$(VERSION)-$$os-$$arch$$(GOOS=$$os go env GOEXE) ./cmd/watchbook-cli || exit 1; done
	CGO_ENABLED=1 GOOS=windows GOARCH=amd64 CC=x86_64-w64-mingw32-gcc \
		go build -trimpath -tags release -ldflags '-s -w -H windowsgui' -o bin/windows/ ./cmd/watchbook
	cp dist/watchbook-cli-$(VERSION)-windows-amd64.exe bin/windows/watchbook-cli.exe
	zip -qj dist/watchbook-$(VERSION)-windows-amd64.zip bin/windows/*.exe LICENSE README.md
	cd dist && sha256sum watchbook* > SHA256SUMS

# Fyne wants its file beside the program's source, and counts builds in it.
android ios macos: $(FYNE) ## A package, on a machine with that system's SDK
	mkdir -p dist
	sed 's|assets/|../../assets/|' FyneApp.toml > cmd/watchbook/FyneApp.toml
	cd cmd/watchbook && $(FYNE) package --release --target $(@:macos=darwin); status=$$?; \
		rm -f FyneApp.toml; for made in Watchbook.*; do [ ! -e "$$made" ] || mv "$$made" ../../dist/; done; exit $$status

pictures: ## The manual's pictures, and every screen at each size and look in bin/screens/
	$(NEEDS) build pictures
	go test -count=1 ./app/ui -run TestEveryScreen -pictures $(CURDIR)/bin/screens
	go test -count=1 ./app/ui -run TestPicturesOfTheManual -pictures $(CURDIR)/docs/pictures

bench: ## Each pair of docs/performance.md, side by side
	$(NEEDS) build bench
	go build $(RELEASE) -o bin/release/ ./cmd/watchbook
	CGO_ENABLED=0 go build $(RELEASE) -o bin/release/ ./cmd/watchbook-cli
	go run ./app/internal/bench -watchbook bin/release/watchbook -watchbook-cli bin/release/watchbook-cli

kills: ## Kill the program 1,000 times at random, and save 10,000 records in a 32-bit build
	$(NEEDS) test
	WATCHBOOK_KILLS=1000 WATCHBOOK_386=1 go test -count=1 -timeout 4h -v ./app/internal/faults -run 'Kills|32Bit'

fuzz: ## Each fuzz target, for FUZZTIME
	@for folder in $$(git grep -l '^func Fuzz' -- '*_test.go' | xargs -n1 dirname | sort -u); do \
		for target in $$(go test ./$$folder -list '^Fuzz' | grep '^Fuzz'); do \
			go test ./$$folder -run '^$$' -fuzz "^$$target$$" -fuzztime $(or $(FUZZTIME),30s) || exit 1; done; done

clean:
	rm -rf bin dist demo
