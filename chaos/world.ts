// Everyone and everything that a deployment meets in a run, and what they saw.
import type { Observations } from './check/observations.ts';
import type { Deployment } from './deployment.ts';
import { FaultLog } from './faults.ts';
import type { Options } from './options.ts';
import { SimulatedCustomers } from './people/customers.ts';
import { SimulatedPayers } from './people/payers.ts';
import { Poster } from './people/post.ts';
import { SimulatedUsers } from './people/users.ts';
import { WebhookSender } from './people/webhooks.ts';

export interface World extends Deployment {
  readonly options: Options;
  readonly poster: Poster;
  readonly webhooks: WebhookSender;
  readonly users: SimulatedUsers;
  readonly customers: SimulatedCustomers;
  readonly payers: SimulatedPayers;
  readonly faults: FaultLog;
  /** Once this aborts, nobody sends anything more. */
  readonly giveUp: AbortController;
}

export function populate(deployment: Deployment, options: Options): World {
  const { standIns, replicas } = deployment;
  const { seed, standby } = options;
  const giveUp = new AbortController();
  const { signal } = giveUp;
  const poster = new Poster(replicas, signal);
  const webhooks = new WebhookSender(standIns.meta, poster);
  const customers = new SimulatedCustomers(standIns.meta, poster, webhooks);
  const paymentsOnly = standby === 'asynchronous';
  return {
    ...deployment,
    options,
    poster,
    webhooks,
    customers,
    users: new SimulatedUsers({
      seed,
      standIns,
      poster,
      webhooks,
      customers,
      paymentsOnly,
      signal,
    }),
    payers: new SimulatedPayers(standIns.bank, seed),
    faults: new FaultLog(),
    giveUp,
  };
}

export function observe(world: World): Observations {
  const { users, webhooks, standIns, payers, customers, faults } = world;
  return {
    commands: users.commands,
    strayReplies: users.strayReplies,
    acknowledged: webhooks.acknowledged,
    payments: standIns.bank.payments,
    changes: payers.changes,
    apiRequests: customers.apiRequests,
    arrivals: customers.arrivals,
    optOuts: [...customers.optOuts.values()],
    lostAnswers: faults.lostAnswers,
    outages: faults.outages,
  };
}
