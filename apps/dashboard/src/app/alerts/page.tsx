export { AlertsView as default } from '../../views/alerts.tsx';

export const metadata = { title: 'Alerts' };
