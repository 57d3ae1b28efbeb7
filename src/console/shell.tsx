// The frame around every view, and which view each address shows.
import type { AnyComponent, JSX } from 'preact';
import { lazy, Route, Router, useLocation } from 'preact-iso';
import { useEffect, useLayoutEffect, useState } from 'preact/hooks';
import { addressOf } from './base-path.ts';
import icon from './icon.svg';
import { Attention } from './pages/attention/attention.tsx';
import { CommandPage } from './pages/commands/command.tsx';
import { Commands } from './pages/commands/commands.tsx';
import { Conversations } from './pages/conversations/conversations.tsx';
import { ThreadPage } from './pages/conversations/thread.tsx';
import { Evidence } from './pages/evidence/evidence.tsx';
import { RecordPage } from './pages/evidence/record.tsx';
import { OverviewPage } from './pages/overview.tsx';
import { Payments } from './pages/payments/payments.tsx';
import { Import } from './pages/people/import.tsx';
import { People } from './pages/people/people.tsx';
import { Person } from './pages/people/person.tsx';
import { Sessions } from './pages/people/sessions.tsx';
import { SignedInAs } from './pages/people/signed-in-as.tsx';
import { Tokens } from './pages/people/tokens.tsx';
import { Reconcile } from './pages/reconcile/reconcile.tsx';
import { Definitions } from './pages/registry/definitions.tsx';
import { History, RevisionPage } from './pages/registry/history.tsx';
import { SEARCH_SCOPES, SearchBox } from './pages/search/search-box.tsx';
import { SearchPage } from './pages/search/search.tsx';
import { Simulator } from './pages/simulator/simulator.tsx';
import { useSession } from './session.ts';
import { focusView, keepFocus } from './ui/focus.ts';
import { View } from './ui/layout.tsx';
import { Empty } from './ui/states.tsx';

// CodeMirror and the YAML parser are most of the console's weight, and most visits need neither.
const Editor = lazy(async () => (await import('./pages/registry/editor.tsx')).Editor);
const NotUnderstood = lazy(
  async () =>
    (await import('./pages/registry/not-understood/not-understood.tsx')).NotUnderstoodPage,
);
const SIMULATOR = 'simulator';
/** For those who manage sessions, and for anyone who has one. */
const SESSIONS = 'sessions';

/** Each view: its address below `/console/`, the scopes that it needs, and its section. */
const VIEWS: readonly [path: string, needs: string, section: string, component: AnyComponent][] = [
  ['', 'commands:read', 'Overview', OverviewPage],
  ['commands', 'commands:read', 'Commands', Commands],
  ['commands/:id', 'commands:read', 'Commands', CommandPage],
  ['payments', 'effects:read', 'Payments', Payments],
  ['reconcile', 'effects:read', 'Reconcile', Reconcile],
  ['attention', 'commands:read', 'Needs attention', Attention],
  ['conversations', 'conversations:answer', 'Conversations', Conversations],
  ['conversations/:id', 'conversations:answer', 'Conversations', ThreadPage],
  ['registry', 'registry:read', 'Registry', Definitions],
  ['registry/edit', 'registry:read registry:publish', 'Registry', Editor],
  ['registry/not-understood', 'registry:read commands:read', 'Registry', NotUnderstood],
  ['registry/history', 'registry:read', 'Registry', History],
  ['registry/history/:id', 'registry:read', 'Registry', RevisionPage],
  ['evidence', 'evidence:read', 'Evidence', Evidence],
  ['evidence/:id', 'evidence:read', 'Evidence', RecordPage],
  ['people', 'actors:read', 'People', People],
  ['people/import', 'actors:sync', 'People', Import],
  ['people/tokens', 'tokens:manage', 'People', Tokens],
  ['people/sessions', SESSIONS, 'People', Sessions],
  ['people/:id', 'actors:read', 'People', Person],
  ['simulator', SIMULATOR, 'Simulator', Simulator],
];

function NotFound(): JSX.Element {
  return (
    <View title="Nothing here">
      <Empty>There is no such page, or you may not see it. Choose one from the menu.</Empty>
    </View>
  );
}

export function Shell(): JSX.Element {
  const { can, hasSimulator, session } = useSession();
  const { path: here, url, route } = useLocation();
  // Only a narrow screen folds the menu away.
  const [isMenuOpen, setMenuOpen] = useState(false);
  useEffect(() => setMenuOpen(false), [url]);
  const current = here.split('/')[2] ?? '';
  const special: Readonly<Record<string, boolean>> = {
    [SIMULATOR]: hasSimulator,
    [SESSIONS]: session !== undefined || can('tokens:manage'),
  };
  const views = VIEWS.filter(([, needs]) => special[needs] ?? needs.split(' ').every(can));
  const sections = views.filter(
    ([path, needs, section], index) =>
      !path.includes(':') &&
      needs !== SESSIONS &&
      views.findIndex((view) => view[2] === section) === index,
  );
  const maySearch = SEARCH_SCOPES.some(can);
  const home = sections[0]?.[0];
  useLayoutEffect(keepFocus, []);
  // A token that may not see the overview starts at the first page that it may.
  useEffect(() => {
    if (current === '' && home) route(addressOf(home), true);
  }, [current, home]);

  return (
    <div class="shell">
      <button class="skip" onClick={focusView}>
        Skip to the page
      </button>
      <header class="side">
        <a class="brand" href={addressOf('')}>
          <img src={icon} alt="" width="24" height="24" /> Onceward
        </a>
        <button class="menu" aria-expanded={isMenuOpen} onClick={() => setMenuOpen(!isMenuOpen)}>
          Menu
        </button>
        <nav aria-label="Sections" onClick={() => setMenuOpen(false)}>
          {sections.map(([path, , section]) => (
            <a
              key={section}
              href={addressOf(path)}
              aria-current={path.split('/')[0] === current ? 'page' : undefined}
            >
              {section}
            </a>
          ))}
        </nav>
        <SignedInAs />
      </header>
      <div>
        {maySearch && (
          <header class="top">
            <SearchBox />
          </header>
        )}
        <main>
          <Router onRouteChange={focusView}>
            {[
              ...views.map(([path, , , component]) => (
                <Route key={path} path={addressOf(path)} component={component} />
              )),
              <Route
                key="search"
                path={addressOf('search')}
                component={maySearch ? SearchPage : NotFound}
              />,
              <Route key="nowhere" default component={NotFound} />,
            ]}
          </Router>
        </main>
      </div>
    </div>
  );
}
