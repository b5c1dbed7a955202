import json
import sys

HELLO = {"name": "rtc_only", "protocol": 1, "ops": ["rtc.encode"]}  # PROTO-4


def pack(n: int, u: int) -> str:  # BITS-3
    m = u // 2
    return "" if u <= 1 else "1" + pack(n, m) if n < m else "0" + pack(n - m, u - m)


def encode(sizes: list[int], bound: int) -> dict[str, str]:  # RTC-1, RTC-2, RTC-4 to RTC-7
    if not (1 <= len(sizes) <= 65536 and min(sizes) >= 0 and max(sizes) < bound):
        return {"error": "RTC-7: the count or a size is out of range"}
    n, b_min = 1 << (len(sizes) - 1).bit_length(), min(min(sizes), max(max(sizes) - 1, 0))
    a, nodes = [0] * n + sizes + [b_min] * (n - len(sizes)), [""] * n
    for i in reversed(range(1, n)):
        a[i], x = max(a[2 * i], a[2 * i + 1]), int(a[2 * i] >= a[2 * i + 1])
        nodes[i] = str(x) + pack(a[i] - a[2*i+x] - 1 + x, a[i] - b_min + x) if a[i] > b_min else ""
    return {"bits": pack(a[1], bound) + (pack(b_min, a[1]) if n > 1 else "") + "".join(nodes)}


for request in map(json.loads, sys.stdin):  # PROTO-1
    reply: object = HELLO if request["op"] == "hello" else {"unsupported": True}
    if request["op"] == "rtc.encode":
        reply = encode(request["sizes"], request["bound"])
    print(json.dumps(reply), flush=True)
