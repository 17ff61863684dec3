# Included by the root Makefile. Paths are relative to the root of the repository.

VSCODE_MODULES := vscode-client/node_modules/.package-lock.json
CODE_SERVER := vscode-client/test/e2e/code-server
CODE_SERVER_READY := $(CODE_SERVER)/node_modules/.ready

.PHONY: vsix lint-vscode test-vscode chromium

vsix: $(VSCODE_MODULES) ## Build vscode-client/consequent.vsix
	cd vscode-client && npm run package

lint-vscode: $(VSCODE_MODULES) ## Run tsc, eslint and prettier on the extension
	cd vscode-client && npm run lint

test-vscode: setup vsix $(CODE_SERVER_READY) chromium ## Test the extension, also in real VS Code
	cd vscode-client && npm test && npm run test:e2e

$(VSCODE_MODULES): vscode-client/package-lock.json
	cd vscode-client && npm ci --ignore-scripts

# code-server's install script compiles many native modules. The tests need only the logger, which
# is built against the headers that come with its Node.js.
$(CODE_SERVER_READY): $(CODE_SERVER)/package-lock.json
	cd $(CODE_SERVER) && npm ci --ignore-scripts --loglevel=error
	export PATH="$(CURDIR)/$(CODE_SERVER)/node_modules/.bin:$$PATH" && \
		export npm_config_nodedir="$$(node -p 'path.resolve(process.execPath, "../..")')" && \
		cd $(CODE_SERVER)/node_modules/code-server/lib/vscode && \
		npm install --omit=dev --ignore-scripts && CXXFLAGS=-O0 npm rebuild @vscode/spdlog
	touch $@

chromium:
	@command -v chromium || command -v chromium-browser || \
		{ apt-get update && apt-get install -y --no-install-recommends chromium fonts-dejavu-core; } || \
		{ echo "The end-to-end test needs chromium on PATH." >&2; exit 1; }
