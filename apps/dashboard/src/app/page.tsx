export { OverviewView as default } from '../views/overview.tsx';
