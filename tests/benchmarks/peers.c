/* The programs that holobij is measured against. Each writes a preorder arity word. */
#include <stdint.h>
#include <string.h>

/* SplitMix64, which is faster than the PCG64 that holobij draws from. */
static inline uint64_t next_word(uint64_t *state) {
    uint64_t z = *state += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return z ^ z >> 31;
}

/* An exactly uniform integer below the bound, by Lemire's method. */
static inline uint64_t below(uint64_t *state, uint64_t bound) {
    __uint128_t product = (__uint128_t)next_word(state) * bound;
    if ((uint64_t)product < bound)
        while ((uint64_t)product < -bound % bound)
            product = (__uint128_t)next_word(state) * bound;
    return product >> 64;
}

static uint64_t letters_of_byte[256];

__attribute__((constructor)) static void fill_table(void) {
    for (int byte = 0; byte < 256; byte++)
        for (int bit = 0; bit < 8; bit++)
            letters_of_byte[byte] |= (uint64_t)(byte >> bit & 1) << (8 * bit + 1);
}

/* Write 0 or 2 for each bit from `start` to `stop`, on a little-endian machine. */
static inline void spell(const uint64_t *bits, int64_t start, int64_t stop, int8_t *word) {
    const uint8_t *bytes = (const uint8_t *)bits;
    for (; start < stop && start % 8; start++) *word++ = 2 * (bytes[start / 8] >> start % 8 & 1);
    for (int64_t byte = start / 8; byte < stop / 8 && start < stop; byte++, start += 8, word += 8)
        memcpy(word, &letters_of_byte[bytes[byte]], 8);
    for (; start < stop; start++) *word++ = 2 * (bytes[start / 8] >> start % 8 & 1);
}

/* The callers pass NumPy arrays as working space, so every program gets the same huge pages. */

/* Rémy's algorithm in Knuth's array form (TAOCP 7.2.1.6, Algorithm R), then a preorder walk.
   Odd numbers are internal nodes, whose children are links[k] and links[k + 1]. */
void remy(uint64_t seed, int64_t size, int8_t *word, uint32_t *links, uint32_t *stack) {
    links[0] = 0;
    for (int64_t n = 1; 2 * n < size; n++) {
        uint64_t x = below(&seed, 4 * n - 2), side = x & 1, k = x >> 1;
        links[2 * n - side] = 2 * n;
        links[2 * n - 1 + side] = links[k];
        links[k] = 2 * n - 1;
    }
    uint32_t node = links[0];
    for (int64_t place = 0, top = 0; place < size; place++) {
        if (node & 1) {
            word[place] = 2;
            stack[top++] = links[node + 1];
            node = links[node];
        } else {
            word[place] = 0;
            if (top) node = stack[--top];
        }
    }
}

/* The cycle lemma, with one draw a letter. */
void cycle(uint64_t seed, int64_t size, int8_t *word, int8_t *letters) {
    int64_t twos = size / 2, height = 0, lowest = 0, cut = 0;
    for (int64_t place = 0; place < size; place++) {
        int64_t is_two = below(&seed, size - place) < (uint64_t)twos;
        twos -= is_two;
        letters[place] = 2 * is_two;
        height += 2 * is_two - 1;
        if (height < lowest) lowest = height, cut = place + 1;
    }
    memcpy(word, letters + cut, size - cut);
    memcpy(word + size - cut, letters, cut);
}

/* The same, tuned: one bit a letter, a table per byte, and popcounts to skip whole words. */
void cycle_packed(uint64_t seed, int64_t size, int8_t *word, uint64_t *bits) {
    int64_t words = (size + 63) / 64, surplus = -(size / 2);
    for (int64_t i = 0; i < words; i++) bits[i] = next_word(&seed);
    if (size % 64) bits[words - 1] &= (1ull << size % 64) - 1;
    for (int64_t i = 0; i < words; i++) surplus += __builtin_popcountll(bits[i]);
    while (surplus) {
        uint64_t place = below(&seed, size);
        if ((int)(bits[place / 64] >> place % 64 & 1) != (surplus > 0)) continue;
        bits[place / 64] ^= 1ull << place % 64;
        surplus += surplus > 0 ? -1 : 1;
    }
    int64_t gap = 0, cut = 0;
    for (int64_t place = 0; place < size;)
        if (place % 64 == 0 && gap >= 64) {
            gap += 2 * __builtin_popcountll(bits[place / 64]) - 64;
            place += 64;
        } else {
            gap += 2 * (int)(bits[place / 64] >> place % 64 & 1) - 1;
            place++;
            if (gap < 0) gap = 0, cut = place;
        }
    spell(bits, cut, size, word);
    spell(bits, 0, cut, word + size - cut);
}

/* The floor: draw one bit and write one byte a node. It makes no tree. */
void floor_cost(uint64_t seed, int64_t size, int8_t *word) {
    for (int64_t place = 0; place < size; place += 64) {
        uint64_t bits = next_word(&seed);
        spell(&bits, 0, size - place < 64 ? size - place : 64, word + place);
    }
}
