"""The figures of docs/performance.md. Run `make bench` on an idle machine."""
