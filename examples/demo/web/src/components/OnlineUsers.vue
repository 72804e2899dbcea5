<script setup lang="ts">
import UserAvatar from "./UserAvatar.vue";

defineProps<{ names: string[] }>();
</script>

<template>
  <ul aria-label="Online">
    <li v-for="name in names" :key="name">
      <UserAvatar :name="name" />
      <span>{{ name }}</span>
    </li>
  </ul>
</template>

<style scoped>
ul {
  display: flex;
  flex: none;
  flex-wrap: wrap;
  gap: 0.4rem;
  max-height: 5.5rem;
  overflow-y: auto;
}

li {
  display: flex;
  align-items: center;
  gap: 0.45rem;
  padding: 0.2rem 0.75rem 0.2rem 0.2rem;
  border-radius: 1.1rem;
  background: var(--inset);
  font-size: 0.87rem;
}
</style>
