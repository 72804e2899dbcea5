<script setup lang="ts">
defineProps<{ title: string; summary: string }>();
</script>

<template>
  <section class="card" :aria-label="title">
    <div class="heading">
      <h2>{{ title }}</h2>
      <p class="summary">{{ summary }}</p>
    </div>
    <slot />
  </section>
</template>

<style scoped>
.card {
  display: flex;
  flex-direction: column;
  gap: 0.9rem;
  padding: 1.25rem;
  border: 1px solid var(--line);
  border-radius: 1.1rem;
  background: var(--surface);
  box-shadow: var(--shadow);
}

.heading {
  display: flex;
  align-items: baseline;
  justify-content: space-between;
  gap: 1rem;
}

h2 {
  font-size: 1.1rem;
  letter-spacing: -0.01em;
}

.summary {
  color: var(--muted);
  font-size: 0.87rem;
  font-variant-numeric: tabular-nums;
}
</style>
