/* What the decoder's bit operations are in arithmetic. The prover cannot find that out alone, so
 * each lemma's name starts with the tactic that proves it. A lemma may use those before it. */

/*@ logic integer room(integer zeros) = 1 << (33 - zeros);

    lemma shift_byte: \forall integer n; 0 <= n ==> n << 8 == 256 * n;
    lemma bits_apart: \forall unsigned n, unsigned char b; ((n << 8) & b) == 0;
    lemma bits_sum: \forall integer n, b; (n & b) == 0 ==> (n | b) == n + b;
    lemma bits_joined: \forall unsigned n, unsigned char b; ((n << 8) | b) == 256 * n + b;
    lemma cases_limit: \forall integer k; 0 <= k <= 31 ==> 1 <= 1 << k <= 0x80000000;
    lemma cases_least: \forall integer k; 1 <= k <= 33 ==> 2 <= 1 << k <= 0x200000000;
    lemma cases_double: \forall integer k; 2 <= k <= 33 ==> 1 << k == 2 * (1 << (k - 1));
    lemma cases_room: \forall integer k; 0 <= k <= 32 ==> 2 <= room(k) <= 0x200000000;
    lemma cases_half: \forall integer j, k; 0 <= j < 32 && k == j + 1 ==> room(j) == 2 * room(k); */
