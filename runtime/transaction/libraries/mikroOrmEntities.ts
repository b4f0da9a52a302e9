export interface UnitOfWork {
  getIdentityMap(): Iterable<object>;
  getPersistStack(): Set<object>;
  getRemoveStack(): Set<object>;
  getOrphanRemoveStack(): Set<object>;
  getOriginalEntityData(entity: object): unknown;
  unsetIdentity(entity: object): void;
  register(entity: object): unknown;
  persist(entity: object): void;
  clear(): void;
}

/**
 * MikroORM's rollback leaves its unit of work as it is, so the next flush would write what a failed
 * block had made. This notes what it holds, and gives the function that takes it back to that. The
 * result is that of `transactional`, which works on a copy and throws the copy away.
 */
export function rememberEntities(work: UnitOfWork): () => void {
  const managed = [...work.getIdentityMap()];
  const toPersist = new Set(work.getPersistStack());
  const toRemove = [...work.getRemoveStack()];
  const orphans = [...work.getOrphanRemoveStack()];

  return () => {
    for (const entity of [...work.getPersistStack()]) {
      // This also takes it out of the collections of older entities, from which it would cascade.
      if (!toPersist.has(entity) && !work.getOriginalEntityData(entity)) work.unsetIdentity(entity);
    }
    work.clear();
    for (const entity of managed) work.register(entity);
    for (const entity of toPersist) work.persist(entity);
    for (const entity of toRemove) work.getRemoveStack().add(entity);
    for (const entity of orphans) work.getOrphanRemoveStack().add(entity);
  };
}
