# Included by the root Makefile. Paths are relative to the root of the repository.

VSCODE_MODULES := vscode-client/node_modules/.package-lock.json
CODE_SERVER := vscode-client/test/e2e/code-server
CODE_SERVER_READY := $(CODE_SERVER)/node_modules/.ready
# code-server runs on one major version of Node.js only.
NODE := .programs/nodejs-24
NODE_ON_PATH = node --version 2>/dev/null | grep -q '^v24\.'
USE_NODE = export PATH="$(CURDIR)/$(NODE)/bin:$$PATH"

.PHONY: vsix lint-vscode test-vscode chromium nodejs

vsix: $(VSCODE_MODULES) ## Build vscode-client/consequent.vsix
	cd vscode-client && npm run package

lint-vscode: $(VSCODE_MODULES) ## Run tsc, eslint and prettier on the extension
	cd vscode-client && npm run lint

test-vscode: setup vsix $(CODE_SERVER_READY) chromium ## Test the extension, also in real VS Code
	cd vscode-client && npm test && $(USE_NODE) && npm run test:e2e

$(VSCODE_MODULES): vscode-client/package-lock.json
	cd vscode-client && npm ci --ignore-scripts

# code-server's install script compiles many native modules. The tests need only the logger, which
# is built against the headers that come with its Node.js.
$(CODE_SERVER_READY): $(CODE_SERVER)/package-lock.json | nodejs
	$(USE_NODE) && cd $(CODE_SERVER) && npm ci --ignore-scripts --loglevel=error
	$(USE_NODE) && \
		export npm_config_nodedir="$$(node -p 'path.resolve(process.execPath, "../..")')" && \
		cd $(CODE_SERVER)/node_modules/code-server/lib/vscode && \
		npm install --omit=dev --ignore-scripts && CXXFLAGS=-O0 npm rebuild @vscode/spdlog
	touch $@

nodejs:
	@$(NODE_ON_PATH) || $(MAKE) --silent $(NODE)

chromium:
	@command -v chromium || command -v chromium-browser || \
		{ apt-get update && apt-get install -y --no-install-recommends chromium fonts-dejavu-core; } || \
		{ echo "The end-to-end test needs chromium on PATH." >&2; exit 1; }
