package dev.sojourn.dispatch.lease;

import java.util.HashMap;
import java.util.Map;

/**
 * A home's account of its leases. It outlives the role: a former home answers for its grants until
 * they have been given back.
 */
final class Lessor {
  /** Seconds for which a grant that is no longer published may still be in use. */
  static final double HOLD = Leasing.TERM + 0.5;

  /**
   * @param outstanding covers every grant that the lessee may be acting on
   */
  private record Account(Lease grant, Lease outstanding, double changedAt) {}

  private final Map<String, Account> accounts = new HashMap<>();
  private long serial;

  Lessor(long firstSerial) {
    this.serial = firstSerial;
  }

  void grant(String lessee, Lease lease, double now) {
    Account account = accounts.getOrDefault(lessee, new Account(Lease.NONE, Lease.NONE, now));
    if (!lease.equals(account.grant)) {
      accounts.put(lessee, new Account(lease, account.outstanding.max(lease), now));
      serial += serial == -1 ? 2 : 1;
    }
  }

  /**
   * Forgets the earlier grants of each lessee that has seen the latest, or can no longer use them.
   */
  void settle(String self, Map<String, LeaseNote> notes, double now) {
    accounts.replaceAll(
        (lessee, account) -> {
          Long seen = notes.getOrDefault(lessee, LeaseNote.BLANK).seen().get(self);
          boolean settled = (seen != null && seen == serial) || now >= account.changedAt + HOLD;
          return settled ? new Account(account.grant, account.grant, account.changedAt) : account;
        });
    accounts.values().removeIf(account -> account.outstanding.holdsNothing());
  }

  Map<String, Lease> grants() {
    var grants = new HashMap<String, Lease>();
    accounts.forEach((lessee, account) -> grants.put(lessee, account.grant));
    grants.values().removeIf(Lease::holdsNothing);
    return grants;
  }

  /** By lessee, all that it may be acting on. */
  Map<String, Lease> outstanding() {
    var outstanding = new HashMap<String, Lease>();
    accounts.forEach((lessee, account) -> outstanding.put(lessee, account.outstanding));
    return outstanding;
  }

  /** See {@link LeaseNote#serial}. */
  long serial() {
    return accounts.isEmpty() ? 0 : serial;
  }
}
