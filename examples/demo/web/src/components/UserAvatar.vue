<script setup lang="ts">
import { computed } from "vue";

const { name } = defineProps<{ name: string }>();

const initials = computed(() => {
  const words = name.trim().split(/\s+/).slice(0, 2);
  return words.map((word) => Array.from(word)[0]).join("");
});

// Derived from the name, so every tab paints a user alike without being told.
const hue = computed(() =>
  Array.from(name).reduce((hash, letter) => (hash * 31 + letter.charCodeAt(0)) % 360, 0),
);
</script>

<template>
  <span class="avatar" :style="{ '--hue': hue }" :data-initials="initials" aria-hidden="true" />
</template>

<style scoped>
.avatar {
  display: grid;
  flex: none;
  place-items: center;
  width: 1.7rem;
  height: 1.7rem;
  border-radius: 50%;
  background: oklch(0.88 0.08 var(--hue));
  color: oklch(0.35 0.09 var(--hue));
  font-size: 0.68rem;
  font-weight: 700;
  text-transform: uppercase;
}

.avatar::before {
  content: attr(data-initials);
}
</style>
