import { render } from 'preact';
import { App } from './app.tsx';
import './styles/base.css';
import './styles/parts.css';
import './styles/pages.css';
import './styles/payments.css';
import './styles/reconcile.css';

render(<App />, document.getElementById('app') ?? document.body);
