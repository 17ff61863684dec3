# Included by the root Makefile. Paths are relative to the root of the repository.

NVIM := .programs/nvim-0.11
NVIM_ON_PATH = nvim --clean --headless -c 'execute "cquit" !has("nvim-0.11")' >/dev/null 2>&1

.PHONY: test-neovim

test-neovim: setup ## Test the Neovim plugin in a headless Neovim
	@$(NVIM_ON_PATH) || $(MAKE) --silent $(NVIM)
	PATH="$(CURDIR)/$(NVIM)/bin:$$PATH" nvim --clean -n --headless -l neovim/test/run.lua
