import sys

from audit import auto_map, coverage, heavy_callbacks, random_laws, scipy_laws

PARTS = {
    "scipy": scipy_laws.run,
    "coverage": coverage.run,
    "random": random_laws.run,
    "callbacks": heavy_callbacks.run,
    "auto": auto_map.run,
}

if __name__ == "__main__":
    part, *names = sys.argv[1:] or [""]
    if part and part not in PARTS:
        sys.exit(f"there is no audit {part}; choose from {', '.join(PARTS)}, and then name laws")
    passed = [PARTS[each](names) for each in ([part] if part else PARTS)]
    sys.exit(0 if all(passed) else "the audit failed")
